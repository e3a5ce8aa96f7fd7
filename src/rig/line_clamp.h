/*
 * Keeps a serial line at rest while other code opens its port.
 *
 * Every opening raises RTS and DTR, and Hamlib pauses before it lowers them, for long enough to
 * send a dot. Nothing reports the rise, so a thread rests the line every millisecond meanwhile.
 */
#ifndef RIG_LINE_CLAMP_H
#define RIG_LINE_CLAMP_H

#include <pthread.h>
#include <stdatomic.h>

#include "sys/serial.h"

typedef struct {
    const serial_line *line;
    pthread_t thread;
    bool has_thread;
    atomic_bool released;
} line_clamp;

/* Does nothing for NULL, or a line that is not wired. False if no thread could be started. */
bool line_clamp_apply(line_clamp *self, const serial_line *line, rtty_error *error);
/* Leaves the line at rest. Call it after every line_clamp_apply(), even one that failed. */
void line_clamp_release(line_clamp *self);

#endif
