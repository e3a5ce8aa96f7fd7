/*
 * Stopping in good order. SIGINT, SIGTERM, SIGHUP and a closed output pipe only raise a flag, which
 * ends every wait in the program, so that a command unwinds by its normal path: text is flushed,
 * files are closed and the radio is unkeyed. A signal that comes a second or more after the first
 * ends the program at once.
 *
 * A reader that has stopped reading cannot hold up the end. From the first signal on, any call that
 * blocks is cut short within a second, and a standard output or error that is then full is
 * redirected to /dev/null.
 */
#ifndef SYS_INTERRUPT_H
#define SYS_INTERRUPT_H

#include <math.h>
#include <stdbool.h>

#include "rtty/error.h"

#define WAIT_FOREVER ((double)INFINITY)

bool interrupt_catch(rtty_error *error);
/* Asks for a stop with no signal behind it. Safe from any thread. */
void interrupt_request(void);
bool interrupted(void);
/*
 * Has the signal handler run `action`, for work that cannot wait for the unwinding. NULL removes
 * it.
 */
void at_interrupting_signal(void (*action)(void));

/* Says that this run has no end of its own, so that a signal ends it with status 0. */
void interrupt_is_normal_end(void);
/*
 * If a signal was caught and is not the normal end of this run, dies by that signal, so that a
 * calling script stops too.
 */
void interrupt_pass_on(void);

/* Waits for poll() `events` on `fd`. False after `timeout_s`, or at an interrupt. */
bool wait_for_fd(int fd, short events, double timeout_s);
/* Sleeps. False if an interrupt cut it short. */
bool wait_seconds(double seconds);

#endif
