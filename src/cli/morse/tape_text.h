/*
 * Reads the Morse that `tape` hears. It prints the receiver's text, and a status line for each
 * over.
 */
#ifndef CLI_MORSE_TAPE_TEXT_H
#define CLI_MORSE_TAPE_TEXT_H

#include "rtty/morse.h"

typedef struct tape_text tape_text;

/* Listens to the same channel and pitch as a tape keyer with this config. */
tape_text *tape_text_create(const rtty_tape_config *heard, bool prints, rtty_error *error);
/* These two return false if a write has failed. */
bool tape_text_push(tape_text *self, const float *frames, size_t frame_count, rtty_error *error);
bool tape_text_finish(tape_text *self, rtty_error *error);
bool tape_text_has_read(const tape_text *self);
void tape_text_destroy(tape_text *self);

#endif
