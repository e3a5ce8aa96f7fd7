/* Paddles with no hardware: two keys, if the terminal reports releases, or else the mouse. */
#ifndef RIG_TERMINAL_PADDLES_H
#define RIG_TERMINAL_PADDLES_H

#include "rig/terminal_reports.h"
#include "rtty/error.h"

typedef struct {
    terminal_reports reports;
    bool uses_mouse;
} terminal_paddles;

/* Borrows the terminal, which terminal_close() gives back. */
bool terminal_paddles_open(terminal_paddles *self, rtty_error *error);
/*
 * Waits at most about `timeout_s` for `reports.closed` to change. Once a suspend is asked for, the
 * paddles are open. False if the terminal has gone.
 */
bool terminal_paddles_read(terminal_paddles *self, double timeout_s, rtty_error *error);
/* As terminal_suspend(). */
void terminal_paddles_suspend(const terminal_paddles *self);

#endif
