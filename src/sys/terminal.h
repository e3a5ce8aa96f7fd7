/*
 * The user's terminal, borrowed to be read a byte at a time and without echo.
 *
 * It is given back as it was found: at the close, at any signal that ends the program and can be
 * caught, and for as long as the program is suspended. Signal handlers belong to the process, so
 * there is only one. One thread may read it while the main thread makes the other calls.
 */
#ifndef SYS_TERMINAL_H
#define SYS_TERMINAL_H

#include <stdbool.h>
#include <stdint.h>

#include "rtty/error.h"

/* Keeps `reset_codes`, which is written each time that the terminal is given back. */
bool terminal_open(const char *reset_codes, rtty_error *error);
void terminal_write(const char *text);

typedef enum { TERMINAL_BYTE, TERMINAL_QUIET, TERMINAL_GONE } terminal_status;

terminal_status terminal_read(uint8_t *byte, double timeout_s);
/* Sends a signal as the terminal would for its key: to the whole of the job. */
void terminal_signal(int number);

/*
 * Ctrl-Z only sets this flag, so that the program can unkey the radio before it stops. Do not read
 * the terminal while the flag is set.
 */
bool terminal_suspend_is_asked(void);
/* Gives the terminal back, and stops until it can be taken again. Then writes `set_up_codes`. */
void terminal_suspend(const char *set_up_codes);

/* Harmless if it is not open. */
void terminal_close(void);

#endif
