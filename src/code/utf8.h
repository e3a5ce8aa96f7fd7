/* UTF-8, a byte at a time and whatever the locale. */
#ifndef CODE_UTF8_H
#define CODE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_BYTES = 4, UNICODE_UNREADABLE = 0xFFFD };

/* Starts as all zeros. */
typedef struct {
    uint8_t held[UTF8_MAX_BYTES]; /* the bytes of an unfinished character */
    unsigned count;
} utf8_decoder;

typedef enum { UTF8_WHOLE, UTF8_PARTIAL, UTF8_INVALID } utf8_result;

/* False if a character is unfinished and `byte` cannot be its next: clear the decoder then. */
bool utf8_continues(const utf8_decoder *decoder, uint8_t byte);
/* Takes a byte that utf8_continues() has allowed. */
utf8_result utf8_decode(utf8_decoder *decoder, uint8_t byte, uint32_t *character);
/* True for any byte of a character but its first. */
bool utf8_is_continuation(unsigned byte);
/* Writes up to UTF8_MAX_BYTES, with no terminator, and returns how many. */
size_t utf8_encode(uint32_t character, char *bytes);

/* True for what a terminal would obey rather than show. */
bool unicode_is_control(uint32_t character);
/* Replaces control characters and invalid UTF-8 with '?'. True if nothing was replaced. */
bool utf8_make_printable(char *text);

#endif
