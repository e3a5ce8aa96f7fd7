/*
 * A teleprinter's keyboard or tape reader on an input of a serial port. On RXD the port's UART
 * frames the characters. Any other input is sampled by a thread (rig/line_sampler.h).
 */
#ifndef RIG_KEYBOARD_LINE_H
#define RIG_KEYBOARD_LINE_H

#include "rig/wiring.h"
#include "sys/uart.h"

/* Blank tape is all space, and so is an open loop on an adapter that cannot report a break. */
enum { BLANK_CODE = 0 };

typedef struct keyboard_line keyboard_line;

/* Whatever was typed before the opening is discarded. */
keyboard_line *keyboard_line_open(const keyboard_wiring *wiring, const line_framing *framing,
                                  rtty_error *error);
/* The next character, if one has come. Never blocks. */
bool keyboard_line_read(keyboard_line *self, unsigned *code);
/* True if any character has been lost since the last call. `note` then has a message for that. */
bool keyboard_line_take_loss(keyboard_line *self, rtty_error *note);
/* False once the port has failed. */
bool keyboard_line_check(const keyboard_line *self, rtty_error *error);
/* `self` may be NULL. */
void keyboard_line_close(keyboard_line *self);

#endif
