#include "rig/guard.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef RTTY_HAVE_LINUX
#include <sys/prctl.h>
#endif

#include "base/error.h"
#include "rig/radio.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/process.h"

enum {
    TICK_MS = 50,
    MAX_DESCRIPTORS = 1024,
    UNKEY_TRYING_S = 60 /* time for a rigctld to be restarted, or a cable pushed back in */
};
static const double RETRY_S = 0.25;
static const double RADIO_POLL_S = 0.5;
/* After this long with no order, the guard checks whether the program has been suspended. */
static const double SUSPEND_CHECK_S = 0.3;

typedef struct {
    guard_config config;
    pid_t program;
    int socket;
    radio *rig;
    radio_dial dial;
    bool on_air;      /* a transmission is in progress */
    bool maybe_keyed; /* Hamlib may have keyed the radio, and no unkeying has been confirmed */
    double keyed_at_s, heard_at_s, polled_at_s;
} guard;

bool over_limit(double limit_s, rtty_error *error)
{
    return failure(error,
                   "the transmission was ended at its limit of %g s: "
                   "send less at a time, or raise --tx-limit",
                   limit_s);
}

static void report(const guard *self, guard_report_kind kind, const rtty_error *error)
{
    const guard_report message = {kind, *error, self->dial};
    send(self->socket, &message, sizeof message, MSG_NOSIGNAL);
}

static bool key_radio(guard *self, rtty_error *error)
{
    const bool was_in_doubt = self->maybe_keyed;
    const radio_reply reply = radio_key(self->rig, true, error);
    /*
     * A radio that refuses to key is told to unkey only once. It would refuse that too, however
     * often it was asked.
     */
    self->maybe_keyed =
        reply != RADIO_REFUSED || was_in_doubt || radio_key(self->rig, false, NULL) == RADIO_SILENT;
    return reply == RADIO_OBEYED;
}

static bool unkey_radio(guard *self, rtty_error *error)
{
    self->maybe_keyed = self->rig && radio_key(self->rig, false, error) != RADIO_OBEYED;
    return !self->maybe_keyed;
}

static bool key(guard *self, rtty_error *error)
{
    self->on_air = serial_line_set(&self->config.lines[SWITCH_LINE], true, error) &&
                   (!self->rig || key_radio(self, error));
    self->keyed_at_s = self->polled_at_s = monotonic_s();
    return self->on_air;
}

/* The serial lines are rested before Hamlib is called, since setting them cannot block. */
static bool unkey(guard *self, rtty_error *error)
{
    serial_line_rest(&self->config.lines[KEYING_LINE]);
    const bool line_rests = serial_line_set(&self->config.lines[SWITCH_LINE], false, error);
    self->on_air = false;
    return unkey_radio(self, error) && line_rests;
}

static bool may_stay_on_air(guard *self, rtty_error *error)
{
    const double now_s = monotonic_s();
    if (now_s - self->keyed_at_s >= self->config.limit_s)
        return over_limit(self->config.limit_s, error);
    const double silent_s = now_s - self->heard_at_s;
    if (silent_s >= GUARD_WATCHDOG_S ||
        (silent_s >= SUSPEND_CHECK_S && process_is_stopped(self->program)))
        return failure(error, "the radio was unkeyed because the program or its sound device "
                              "stood still: check the device, and send again");
    if (!self->rig || now_s - self->polled_at_s < RADIO_POLL_S)
        return true;
    self->polled_at_s = now_s;
    return radio_answers(self->rig, error);
}

static void keep_watch(guard *self)
{
    rtty_error error = {0};
    if (self->on_air && !may_stay_on_air(self, &error)) {
        report(self, REPORT_ALARM, &error);
        unkey(self, NULL);
    } else if (!self->on_air && self->maybe_keyed) {
        unkey_radio(self, NULL);
    }
}

static int socket_events(const guard *self)
{
    struct pollfd orders = {.fd = self->socket, .events = POLLIN};
    return poll(&orders, 1, 0) > 0 ? orders.revents : 0;
}

/*
 * Sets and reads the dial. The reading is abandoned as soon as another order arrives, since that
 * may be an order to key.
 */
static void work_dial(guard *self, const radio_dial *wanted, rtty_error *error)
{
    const bool keyed = self->on_air || self->maybe_keyed;
    if (!dial_is_blank(wanted) &&
        (keyed ? radio_keyed(error) : radio_tune(self->rig, wanted, error)))
        dial_update(&self->dial, wanted);
    if (keyed || has_fault(error) || socket_events(self))
        return;
    if (!radio_read_frequency(self->rig, &self->dial, error))
        self->dial.hz = 0;
    else if (!socket_events(self))
        radio_read_mode(self->rig, &self->dial, error);
}

/* False once the program has gone. An order to key that it left behind is not obeyed. */
static bool obey(guard *self)
{
    guard_order order;
    if (recv(self->socket, &order, sizeof order, MSG_WAITALL) != (ssize_t)sizeof order ||
        (socket_events(self) & POLLHUP))
        return false;
    rtty_error error = {0};
    if (order.kind == ORDER_DIAL) {
        work_dial(self, &order.wanted, &error);
        report(self, REPORT_DIAL, &error);
    } else if (order.kind != ORDER_ALIVE) {
        const bool done = order.kind == ORDER_KEY ? key(self, &error) : unkey(self, &error);
        report(self, done ? REPORT_DONE : REPORT_FAILED, &error);
    }
    self->heard_at_s = monotonic_s();
    return true;
}

static void serve(guard *self)
{
    struct pollfd orders = {.fd = self->socket, .events = POLLIN};
    for (;;) {
        int wait_ms = self->on_air || self->maybe_keyed ? TICK_MS : -1;
        for (; poll(&orders, 1, wait_ms) > 0; wait_ms = 0)
            if (!obey(self))
                return;
        keep_watch(self);
    }
}

/* The ports are not closed, since closing a slow one can block while the radio is still keyed. */
static void give_up_lines(guard *self)
{
    for (size_t i = 0; i < GUARDED_LINES; i++) {
        serial_line_rest(&self->config.lines[i]);
        self->config.lines[i] = (serial_line){0};
    }
}

static void shut_down(guard *self)
{
    give_up_lines(self); /* the next run may use the lines while we are still trying to unkey */
    const double give_up_s = monotonic_s() + UNKEY_TRYING_S;
    while (self->maybe_keyed && !unkey_radio(self, NULL) && monotonic_s() < give_up_s)
        sleep_until_s(monotonic_s() + RETRY_S);
    radio_close(self->rig);
}

static bool needs_descriptor(const guard *self, int descriptor)
{
    for (size_t i = 0; i < GUARDED_LINES; i++) {
        const serial_port *port = self->config.lines[i].port;
        if (port && serial_descriptor(port) == descriptor)
            return true;
    }
    return descriptor == self->socket;
}

/* Lets go of the program's terminal, pipes and sound card, so that nobody waits for us. */
static void detach(const guard *self)
{
    for (int descriptor = 0; descriptor < MAX_DESCRIPTORS; descriptor++) {
        if (needs_descriptor(self, descriptor))
            continue;
        close(descriptor);
        if (descriptor <= STDERR_FILENO)
            open("/dev/null", O_RDWR);
    }
#ifdef RTTY_HAVE_LINUX
    prctl(PR_SET_NAME, "ptt-guard"); /* so that killing the program by name spares the guard */
#endif
}

static void run_guard(const guard_config *config, pid_t program, int socket)
{
    guard self = {.config = *config, .program = program, .socket = socket};
    rtty_error error = {0};
    detach(&self);
    const bool ready =
        !config->rig.model ||
        (self.rig = radio_open(&config->rig, &self.config.lines[KEYING_LINE], &error));
    if (self.rig && radio_caution(self.rig))
        snprintf(error.message, sizeof error.message, "%s", radio_caution(self.rig));
    report(&self, ready ? REPORT_DONE : REPORT_FAILED, &error);
    if (ready)
        serve(&self);
    shut_down(&self);
}

/* Forks twice, so that the guard is nobody's child and may outlive the program. */
static bool spawn(const guard_config *config, const int ends[2])
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const pid_t program = getpid();
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        setsid();
        if (fork() == 0)
            run_guard(config, program, ends[1]);
        _exit(0);
    }
    if (child > 0)
        waitpid(child, NULL, 0);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return child > 0;
}

int guard_start(const guard_config *config, rtty_error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0) {
        fcntl(ends[0], F_SETFD, FD_CLOEXEC);
        const bool started = spawn(config, ends);
        close(ends[1]);
        if (started)
            return ends[0];
        close(ends[0]);
    }
    failure(error, "cannot start the process that guards the transmitter: %s; close other programs",
            strerror(errno));
    return -1;
}
