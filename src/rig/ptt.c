#include "rig/ptt.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"
#include "rig/radio.h"
#include "sys/clock.h"
#include "sys/fault.h"

static const double ANSWER_S = 3;
static const double OPEN_RADIO_S = 10; /* Hamlib asks a radio many questions, at 4800 Bd or less */
static const double GUARD_EXIT_S = 0.5;

typedef enum { GUARD_REPORTED, GUARD_SILENT, GUARD_CLOSED } guard_status;

static guard_status read_any_report(const ptt *self, double deadline_s, guard_report *report)
{
    struct pollfd reports = {.fd = self->socket, .events = POLLIN};
    int ready;
    do
        ready = poll(&reports, 1, (int)ceil(1000 * fmax(0, deadline_s - monotonic_s())));
    while (ready < 0 && errno == EINTR);
    if (ready <= 0)
        return GUARD_SILENT;
    const ssize_t got = recv(self->socket, report, sizeof *report, MSG_WAITALL);
    return got == (ssize_t)sizeof *report ? GUARD_REPORTED : GUARD_CLOSED;
}

static void take_dial(ptt *self, const guard_report *report)
{
    self->questions--;
    self->dial = report->dial;
    if (has_fault(&report->error))
        self->dial_fault = report->error;
}

/* Answers about the dial may come at any time. They are stored, and the wait goes on. */
static guard_status read_report(ptt *self, double deadline_s, guard_report *report)
{
    guard_status status;
    while ((status = read_any_report(self, deadline_s, report)) == GUARD_REPORTED &&
           report->kind == REPORT_DIAL)
        take_dial(self, report);
    return status;
}

static void send_order(const ptt *self, guard_order order)
{
    send(self->socket, &order, sizeof order, MSG_NOSIGNAL);
}

/* A guard that still lives takes the closing of its socket as the order to unkey. */
static void close_socket(ptt *self)
{
    close(self->socket);
    self->socket = -1;
    self->questions = 0;
}

static bool guard_lost(ptt *self, rtty_error *error)
{
    close_socket(self);
    return failure(error, "the process that guards the transmitter was lost: send again");
}

static bool pass_on(const guard_report *report, rtty_error *error)
{
    if (report->kind != REPORT_DONE && error)
        *error = report->error;
    return report->kind == REPORT_DONE;
}

/*
 * An alarm that arrives before the answer belongs to a transmission that is over, and is ignored.
 */
static bool await_answer(ptt *self, double wait_s, rtty_error *error)
{
    const double deadline_s = monotonic_s() + wait_s;
    guard_report report;
    guard_status status;
    do
        status = read_report(self, deadline_s, &report);
    while (status == GUARD_REPORTED && report.kind == REPORT_ALARM);

    if (status == GUARD_REPORTED && report.kind == REPORT_DONE)
        self->caution = report.error;
    if (status == GUARD_REPORTED)
        return pass_on(&report, error);
    if (status == GUARD_CLOSED || !self->config.rig.model)
        return guard_lost(self, error);
    close_socket(self);
    return radio_silent(&self->config.rig, error);
}

static bool have_guard(ptt *self, rtty_error *error)
{
    guard_report stale;
    if (self->socket >= 0 && read_report(self, 0, &stale) == GUARD_CLOSED)
        close_socket(self);
    if (self->socket >= 0)
        return true;
    self->socket = guard_start(&self->config, error);
    if (self->socket < 0)
        return false;
    if (await_answer(self, self->config.rig.model == RIGCTLD_MODEL ? ANSWER_S : OPEN_RADIO_S,
                     error))
        return true;
    ptt_close(self);
    return false;
}

static bool order(ptt *self, guard_order_kind what, rtty_error *error)
{
    if (!have_guard(self, error))
        return false;
    send_order(self, (guard_order){.kind = what});
    return await_answer(self, self->questions ? 2 * ANSWER_S : ANSWER_S, error);
}

bool ptt_open(ptt *self, const guard_config *config, rtty_error *error)
{
    *self = (ptt){.config = *config, .socket = -1};
    return have_guard(self, error);
}

bool ptt_key(ptt *self, rtty_error *error)
{
    return order(self, ORDER_KEY, error);
}

bool ptt_hold(ptt *self, rtty_error *error)
{
    guard_report report;
    const guard_status status = read_report(self, 0, &report);
    if (status == GUARD_SILENT) {
        send_order(self, (guard_order){.kind = ORDER_ALIVE});
        return true;
    }
    return status == GUARD_REPORTED ? pass_on(&report, error) : guard_lost(self, error);
}

bool ptt_unkey(ptt *self, rtty_error *error)
{
    return order(self, ORDER_UNKEY, error);
}

/* No guard is started just to read the dial: that takes seconds, and moves the port's lines. */
static void lose_dial(ptt *self)
{
    self->dial.hz = 0;
    failure(&self->dial_fault,
            "the link to the radio was lost: it is made again when you transmit");
}

void ptt_ask_dial(ptt *self, const radio_dial *wanted)
{
    if (self->socket < 0) {
        lose_dial(self);
        return;
    }
    send_order(self, (guard_order){ORDER_DIAL, *wanted});
    self->questions++;
}

bool ptt_await_dial(ptt *self, double wait_s)
{
    const double deadline_s = monotonic_s() + wait_s;
    while (self->questions > 0) {
        guard_report report;
        const guard_status status = read_any_report(self, deadline_s, &report);
        if (status == GUARD_SILENT)
            return false;
        if (status == GUARD_CLOSED) {
            close_socket(self);
            lose_dial(self);
        } else if (report.kind == REPORT_DIAL) {
            take_dial(self, &report);
        }
    }
    return true;
}

void ptt_close(ptt *self)
{
    if (self->socket < 0)
        return;
    /* Wait for the guard to let go of the radio's port, which the next program may want. */
    guard_report last;
    shutdown(self->socket, SHUT_WR);
    read_report(self, monotonic_s() + GUARD_EXIT_S, &last);
    close_socket(self);
}
