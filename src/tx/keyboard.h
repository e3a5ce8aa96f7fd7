/*
 * The keyboard: text in, codes out, as a careful operator would type them.
 *
 * It ends lines before the carriage runs out, and restates the shift after a space in figures, so
 * that printers copy alike whether or not they unshift on space. Line ends and shifts are decided
 * only as each code is taken, since idling between codes changes the shift. ASCII is broken only at
 * spaces, verbatim text keeps its own line ends, and bytes go as they are.
 */
#ifndef TX_KEYBOARD_H
#define TX_KEYBOARD_H

#include "code/baudot.h"
#include "code/omissions.h"
#include "code/speller.h"
#include "rtty/transmitter.h"

enum { KEYBOARD_QUEUE = 4096, KEYBOARD_MAX_COLUMNS = 1000 };

typedef struct {
    uint64_t first_byte; /* where in the text it came from */
    unsigned value;      /* a code, a character of a five-unit code, or a byte of UTF-8 */
    bool is_code;
} keystroke;

typedef struct {
    rtty_signal signal;
    unsigned columns;
    bool crlf;

    text_decoder decoder;
    speller spell;
    omissions left_out;
    uint64_t bytes_written;
    uint64_t bytes_decoded; /* all but those of an unfinished character */
    keystroke queue[KEYBOARD_QUEUE];
    size_t head, count;

    baudot_case shift;  /* of the far printer; CASE_EITHER when that is in doubt */
    bool shift_is_ours; /* `shift` was set by typed text, not by raw codes passed on */
    bool opened;        /* the transmission's first LTRS has gone */
    bool lf_owed;
    unsigned column;
    unsigned codes_since_shift;
} keyboard;

void keyboard_init(keyboard *self, const rtty_signal *signal,
                   const rtty_transmitter_config *config);
/* Call when a transmission begins, since the far printer may then be in either case. */
void keyboard_begin(keyboard *self);

size_t keyboard_write(keyboard *self, const char *text, size_t byte_count);
bool keyboard_write_code(keyboard *self, unsigned code);
/* Queues a short test text, which is not counted in `bytes_written`. The queue must be empty. */
void keyboard_type(keyboard *self, const char *ascii);
void keyboard_end_text(keyboard *self);
void keyboard_clear(keyboard *self);

/* Whether an rtty_signal's code can send the character. It serves as the speller's code_has. */
bool keyboard_has(const void *signal, uint32_t character);
/* What the far printer prints for a character: for example, a capital for a small letter. */
uint32_t keyboard_as_printed(const rtty_signal *signal, uint32_t character);

/* False if nothing is waiting. */
bool keyboard_next(keyboard *self, unsigned *code);
/* Gives a code to idle on. False if the alphabet has none, or it could garble what follows. */
bool keyboard_diddle(keyboard *self, unsigned *code);
/* How many bytes have had their last code taken. */
uint64_t keyboard_bytes_taken(const keyboard *self);

#endif
