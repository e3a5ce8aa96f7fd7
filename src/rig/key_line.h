/*
 * The key line: characters or Morse, played onto a serial line in real time by a thread.
 *
 * Every edge has an absolute deadline, so lateness never adds up. When something is queued after
 * its time, the whole schedule slips by that much, and what follows keeps its lengths. The line
 * is active for space, or for key down.
 */
#ifndef RIG_KEY_LINE_H
#define RIG_KEY_LINE_H

#include <stdbool.h>

#include "sys/serial.h"
#include "sys/uart.h"

typedef struct key_line key_line;

/* A teleprinter's motor: on before the first character, and off after a time with none. */
typedef struct {
    serial_line line;
    double run_up_s;
    double run_on_s;
} line_motor;

/* `motor` may be NULL. The lines remain the caller's. */
key_line *key_line_create(const serial_line *line, const line_motor *motor, rtty_error *error);
/*
 * Sets the framing. Call it before key_line_code(), while the line is idle. On TXD, *framing is
 * changed to the nearest that the UART can do.
 */
bool key_line_frame(key_line *self, line_framing *framing, rtty_error *error);

/* Times are monotonic_s(), in order; a code also waits for the one before it. Neither blocks. */
bool key_line_edge(key_line *self, double at_s, bool active, rtty_error *error);
bool key_line_code(key_line *self, double at_s, unsigned code, rtty_error *error);

bool key_line_is_full(key_line *self);
bool key_line_is_idle(key_line *self);
/* False once the port has failed. */
bool key_line_check(key_line *self, rtty_error *error);
/* Drops what is queued, rests the line, and starts a new schedule. */
void key_line_reset(key_line *self);
void key_line_destroy(key_line *self);

#endif
