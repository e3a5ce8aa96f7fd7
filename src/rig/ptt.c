#include "rig/ptt.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"
#include "rig/radio.h"
#include "sys/clock.h"

static const double ANSWER_S = 3;
static const double OPEN_RADIO_S = 10; /* Hamlib asks a radio many questions, at 4800 Bd or less */
static const double GUARD_EXIT_S = 0.5;

typedef enum { GUARD_REPORTED, GUARD_SILENT, GUARD_CLOSED } guard_status;

static guard_status read_report(const ptt *self, double deadline_s, guard_report *report)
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

static void give(const ptt *self, guard_order order)
{
    const unsigned char byte = (unsigned char)order;
    send(self->socket, &byte, 1, MSG_NOSIGNAL);
}

/* A guard that still lives takes the closing of its socket as the order to unkey. */
static void close_socket(ptt *self)
{
    close(self->socket);
    self->socket = -1;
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

/* An alarm on the way belongs to a transmission that is over. */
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

static bool order(ptt *self, guard_order what, rtty_error *error)
{
    if (!have_guard(self, error))
        return false;
    give(self, what);
    return await_answer(self, ANSWER_S, error);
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
        give(self, ORDER_ALIVE);
        return true;
    }
    return status == GUARD_REPORTED ? pass_on(&report, error) : guard_lost(self, error);
}

bool ptt_unkey(ptt *self, rtty_error *error)
{
    return order(self, ORDER_UNKEY, error);
}

void ptt_close(ptt *self)
{
    if (self->socket < 0)
        return;
    /* Wait for it to let go of the radio's port, which the next program may want. */
    guard_report last;
    shutdown(self->socket, SHUT_WR);
    read_report(self, monotonic_s() + GUARD_EXIT_S, &last);
    close_socket(self);
}
