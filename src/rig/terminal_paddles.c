#include "rig/terminal_paddles.h"

#include <signal.h>
#include <unistd.h>

#include "base/error.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/terminal.h"

/* Time for an answer over a slow link. A terminal that gives none is taken to have a mouse. */
#define ANSWER_WAIT_S 1.0

static terminal_status take_byte(terminal_paddles *self, double timeout_s)
{
    static const int signals[] = {
        [TYPED_INTERRUPT] = SIGINT, [TYPED_SUSPEND] = SIGTSTP, [TYPED_QUIT] = SIGQUIT};
    uint8_t byte = 0;
    const terminal_status status = terminal_read(&byte, timeout_s);
    const typed_signal typed =
        status == TERMINAL_BYTE ? terminal_reports_take(&self->reports, byte) : TYPED_NOTHING;
    self->speed_steps += self->reports.speed_steps;
    self->reports.speed_steps = 0;
    if (typed != TYPED_NOTHING)
        terminal_signal(signals[typed]);
    return status;
}

bool terminal_paddles_open(terminal_paddles *self, rtty_error *error)
{
    *self = (terminal_paddles){.set_up_codes = KEY_REPORTS_ON};
    if (!terminal_open(ALL_REPORTS_OFF, error))
        return false;
    if (interrupted())
        return true;
    terminal_write(KEY_REPORTS_ON ASK_ABOUT_REPORTS);
    const double deadline_s = monotonic_s() + ANSWER_WAIT_S;
    while (!self->reports.answered && monotonic_s() < deadline_s &&
           take_byte(self, deadline_s - monotonic_s()) == TERMINAL_BYTE)
        continue;
    self->reports.closed = 0;
    self->uses_mouse = !self->reports.reports_releases;
    if (self->uses_mouse && !interrupted()) {
        self->set_up_codes = KEY_REPORTS_ON MOUSE_REPORTS_ON;
        terminal_write(MOUSE_REPORTS_ON);
    }
    return true;
}

bool terminal_paddles_open_for_speed(terminal_paddles *self)
{
    *self = (terminal_paddles){.set_up_codes = ""};
    if (tcgetpgrp(STDIN_FILENO) != getpgrp())
        return false;
    const bool opened = terminal_open("", NULL);
    if (!opened)
        terminal_close();
    return opened;
}

bool terminal_paddles_read(terminal_paddles *self, double timeout_s, rtty_error *error)
{
    const unsigned before = self->reports.closed;
    if (terminal_suspend_is_asked()) {
        self->reports.closed = 0;
        wait_seconds(before ? 0 : timeout_s);
        return true;
    }
    /* At most one report's worth is read, so that a flood of input cannot hold up the keyer. */
    const double deadline_s = monotonic_s() + timeout_s;
    terminal_status status = TERMINAL_BYTE;
    for (unsigned i = 0;
         status == TERMINAL_BYTE && self->reports.closed == before && i < REPORT_MAX_BYTES; i++)
        status = take_byte(self, deadline_s - monotonic_s());
    return status != TERMINAL_GONE || interrupted() ||
           failure(error, "the terminal has gone, and the paddles with it: start again in another");
}

int terminal_paddles_speed_steps(terminal_paddles *self)
{
    return atomic_exchange(&self->speed_steps, 0);
}

void terminal_paddles_suspend(const terminal_paddles *self)
{
    terminal_suspend(self->set_up_codes);
}
