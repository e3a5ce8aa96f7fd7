#include "sys/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/numbers.h"
#include "sys/clock.h"
#include "sys/fatal_signal.h"
#include "sys/pipe.h"

/* timeout(1) and a closing terminal each send two signals together; a person takes longer. */
enum { SECOND_SIGNAL_MS = 1000 };
enum { STALL_CHECK_S = 1 };

static atomic_bool requested;
static atomic_bool normal_end;
static atomic_int first_signal;
/* This count may wrap. A signal handler may take no lock, and a wider atomic needs one on ARMv6. */
static atomic_uint first_signal_ms;
static int wake_pipe[2] = {-1, -1};
static void (*_Atomic signal_action)(void);

void interrupt_request(void)
{
    const int saved_errno = errno;
    if (!atomic_exchange(&requested, true) && write(wake_pipe[WRITE_END], "", 1) < 0)
        errno = saved_errno;
}

static void abandon_if_stalled(int fd)
{
    struct pollfd room = {fd, POLLOUT, 0};
    const int nowhere = poll(&room, 1, 0) == 0 ? open("/dev/null", O_WRONLY) : -1;
    if (nowhere >= 0) {
        dup2(nowhere, fd);
        close(nowhere);
    }
}

/*
 * The alarm ends a blocked write, but curses would retry and stdio may have more to write. So a
 * standard stream that is full is redirected to /dev/null.
 */
static void on_stall_alarm(int number)
{
    (void)number;
    const int saved_errno = errno;
    abandon_if_stalled(STDOUT_FILENO);
    abandon_if_stalled(STDERR_FILENO);
    alarm(STALL_CHECK_S);
    errno = saved_errno;
}

static void watch_for_stalls(void)
{
    struct sigaction action = {.sa_handler = on_stall_alarm};
    sigfillset(&action.sa_mask);
    sigaction(SIGALRM, &action, NULL);
    alarm(STALL_CHECK_S);
}

static void on_signal(int number)
{
    const int saved_errno = errno;
    void (*const action)(void) = signal_action;
    if (action)
        action();
    errno = saved_errno;

    const unsigned now_ms = (unsigned)(long long)(1000 * monotonic_s());
    if (!first_signal) {
        first_signal_ms = now_ms;
        first_signal = number;
        watch_for_stalls();
    } else if (now_ms - first_signal_ms >= SECOND_SIGNAL_MS) {
        die_by_signal(number);
    }
    interrupt_request();
}

/* If a standard stream were closed, the next file opened would get its descriptor, and our text. */
static void hold_standard_numbers(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            return;
}

bool interrupt_catch(rtty_error *error)
{
    hold_standard_numbers();
    if (!pipe_open(wake_pipe, error))
        return false;

    /* No SA_RESTART: a blocked read or write must return, so that the flag is seen. */
    struct sigaction action = {.sa_handler = on_signal};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction inherited;
    if (sigaction(SIGHUP, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) /* nohup */
        sigaction(SIGHUP, &action, NULL);

    /* These two become errors from write(), which are handled where they happen. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return true;
}

void at_interrupting_signal(void (*action)(void))
{
    signal_action = action;
}

bool interrupted(void)
{
    return requested;
}

void interrupt_is_normal_end(void)
{
    normal_end = true;
}

void interrupt_pass_on(void)
{
    if (first_signal && !normal_end)
        die_by_signal(first_signal);
}

bool wait_for_fd(int fd, short events, double timeout_s)
{
    const double longest_poll_s = 3600;
    const double deadline_s = monotonic_s() + timeout_s;
    struct pollfd watched[] = {{fd, events, 0}, {wake_pipe[READ_END], POLLIN, 0}};
    do {
        const double left_s = clamp(deadline_s - monotonic_s(), 0, longest_poll_s);
        if (poll(watched, COUNT_OF(watched), (int)ceil(1000 * left_s)) > 0)
            return !interrupted();
    } while (!interrupted() && monotonic_s() < deadline_s);
    return false;
}

bool wait_seconds(double seconds)
{
    wait_for_fd(-1, 0, seconds);
    return !interrupted();
}
