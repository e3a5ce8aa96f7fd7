/*
 * The text decoder turns bytes, in any of the usual encodings, into clean Unicode characters.
 *
 * The bytes may be UTF-8, UTF-16 in either order, or Windows-1252, with or without a byte-order
 * mark. Every kind of line end becomes '\n', a tab and every kind of space becomes ' ', and
 * invisible marks vanish. A character comes out with its last byte, so typing is not delayed.
 *
 * A text does not say which code page it is in, and Cyrillic or Greek would read as the wrong
 * letters in Windows-1252. But their words consist wholly of bytes that are accented letters in
 * Windows-1252, which Western words hardly ever do. From the first such word on, the text is
 * "foreign", and any byte that is neither ASCII nor UTF-8 decodes as unreadable.
 */
#ifndef CODE_TEXT_H
#define CODE_TEXT_H

#include "code/utf8.h"

typedef enum { TEXT_BYTES, TEXT_UTF16_LE, TEXT_UTF16_BE } text_encoding;

/* A word that opens with this many accented letters is not Western, however it goes on. */
enum { TEXT_FOREIGN_RUN = 4 };

/* Starts as all zeros, except that `verbatim` may be set. */
typedef struct {
    bool verbatim; /* each CR and LF comes out as it is */
    text_encoding encoding;
    uint64_t byte_count;
    uint8_t last_byte;
    utf8_decoder utf8;
    uint32_t high_surrogate;
    unsigned returns; /* how many CRs have just passed */
    bool in_word;
    uint8_t opening[TEXT_FOREIGN_RUN]; /* the accented letters that open a word, held back */
    unsigned opening_count;
    bool is_foreign; /* the text is in some code page other than Windows-1252 */
} text_decoder;

enum { TEXT_MAX_CHARACTERS = TEXT_FOREIGN_RUN + UTF8_MAX_BYTES + 1 };

/* The Unicode characters that one byte completes: nearly always one or none. */
typedef struct {
    uint32_t at[TEXT_MAX_CHARACTERS];
    size_t count;
} text_characters;

text_characters text_decode(text_decoder *decoder, uint8_t byte);
/* True if some of the bytes so far have yet to give their character. */
bool text_is_held(const text_decoder *decoder);
/* The text has ended: gives what was held back, and readies the decoder for another. */
text_characters text_decode_end(text_decoder *decoder);

/*
 * Converts a whole text to terminated UTF-8, with its accents composed. Returns the full length, as
 * snprintf() does, even if the result was cut to fit `room`. A room of 3 * count + 1 is always
 * enough.
 */
size_t text_to_utf8(const void *bytes, size_t count, char *utf8, size_t room);

/* The number of the first line that shows these bytes to be in a foreign code page, or 0. */
uint64_t text_foreign_line(const void *bytes, size_t count);

/* Piped text may hold ANSI escape sequences for colour, whose letters and digits are not text. */
typedef enum { ESCAPE_NONE, ESCAPE_SEEN, ESCAPE_OPEN } escape_state;

/* Call with every character in turn. True for those after the ESC of an escape sequence. */
bool is_in_escape_sequence(escape_state *state, uint32_t character);

#endif
