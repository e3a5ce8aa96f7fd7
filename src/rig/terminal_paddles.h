/*
 * Paddles with no hardware: two keys, if the terminal reports releases, or else the mouse. The
 * terminal is also the speed control, for these paddles or for real ones.
 */
#ifndef RIG_TERMINAL_PADDLES_H
#define RIG_TERMINAL_PADDLES_H

#include <stdatomic.h>

#include "rig/terminal_reports.h"
#include "rtty/error.h"

typedef struct {
    terminal_reports reports;
    bool uses_mouse;
    const char *set_up_codes;
    atomic_int speed_steps;
} terminal_paddles;

/* Borrows the terminal, which terminal_close() gives back. */
bool terminal_paddles_open(terminal_paddles *self, rtty_error *error);
/* Borrows the terminal for the speed keys alone. False unless this is its foreground job. */
bool terminal_paddles_open_for_speed(terminal_paddles *self);
/*
 * Waits at most about `timeout_s` for `reports.closed` to change. Once a suspend is asked for, the
 * paddles are open. False if the terminal has gone.
 */
bool terminal_paddles_read(terminal_paddles *self, double timeout_s, rtty_error *error);
/* By how many steps the speed keys have moved since the last call. Safe from any thread. */
int terminal_paddles_speed_steps(terminal_paddles *self);
/* As terminal_suspend(). */
void terminal_paddles_suspend(const terminal_paddles *self);

#endif
