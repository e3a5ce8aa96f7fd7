#include "sys/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

/* Those that unwind the program are here too, since a second one ends it at once. */
static const int caught_signals[] = {SIGTSTP, SIGHUP,  SIGINT,  SIGTERM,   SIGQUIT, SIGILL,
                                     SIGTRAP, SIGABRT, SIGBUS,  SIGFPE,    SIGSEGV, SIGSYS,
                                     SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGXCPU};

static int terminal_fd = -1;
static const char *farewell_text;
static struct termios found_modes;
static struct sigaction found_actions[COUNT_OF(caught_signals)];
static atomic_bool borrowed, suspend_asked;

void terminal_write(const char *text)
{
    const ssize_t written = write(terminal_fd, text, strlen(text));
    (void)written; /* a terminal that has gone is noticed by the next read */
}

/* From the background, this stops the program until it is brought to the foreground. */
static bool borrow(void)
{
    if (tcdrain(terminal_fd) != 0 || tcgetattr(terminal_fd, &found_modes) != 0)
        return false;
    struct termios modes = found_modes;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    modes.c_iflag &= ~(tcflag_t)IXON; /* Ctrl-S would hold up the program, with its key down */
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    borrowed = true;
    return tcsetattr(terminal_fd, TCSAFLUSH, &modes) == 0;
}

/* Safe in a signal handler. Reports that are still unread must not reach the shell. */
static void give_back(void)
{
    if (!atomic_exchange(&borrowed, false))
        return;
    terminal_write(farewell_text);
    tcflush(terminal_fd, TCIFLUSH);
    tcsetattr(terminal_fd, TCSANOW, &found_modes);
}

static void restore_actions(void)
{
    for (size_t i = 0; i < COUNT_OF(caught_signals); i++)
        sigaction(caught_signals[i], &found_actions[i], NULL);
}

static void on_signal(int number)
{
    const int saved_errno = errno;
    if (number == SIGTSTP) {
        suspend_asked = true;
    } else {
        give_back();
        restore_actions();
        raise(number);
    }
    errno = saved_errno;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(caught_signals); i++) {
        sigaction(caught_signals[i], NULL, &found_actions[i]);
        /* Ctrl-Z lets a call go on, but a blocked call must return for an interrupt to be seen. */
        action.sa_flags = caught_signals[i] == SIGTSTP ? SA_RESTART : 0;
        if (found_actions[i].sa_handler != SIG_IGN)
            sigaction(caught_signals[i], &action, NULL);
    }
}

/* It is opened afresh, so that not blocking is no surprise to the shell. */
bool terminal_open(const char *farewell, rtty_error *error)
{
    const int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
    const char *name = ttyname(STDIN_FILENO);
    if ((!name || (terminal_fd = open(name, flags)) < 0) &&
        (terminal_fd = open("/dev/tty", flags)) < 0)
        return failure(error, "there is no terminal to read (%s): run this in one",
                       strerror(errno));
    farewell_text = farewell;
    catch_signals();
    return borrow() || interrupted() ||
           failure(error, "cannot set up the terminal (%s): run this in the foreground",
                   strerror(errno));
}

terminal_status terminal_read(uint8_t *byte, double timeout_s)
{
    if (!wait_for_fd(terminal_fd, POLLIN, timeout_s) || suspend_asked)
        return TERMINAL_QUIET;
    const ssize_t count = read(terminal_fd, byte, 1);
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return TERMINAL_QUIET;
    return count == 1 ? TERMINAL_BYTE : TERMINAL_GONE;
}

void terminal_signal(int number)
{
    kill(tcgetpgrp(terminal_fd) == getpgrp() ? 0 : getpid(), number);
}

bool terminal_suspend_is_asked(void)
{
    return suspend_asked;
}

void terminal_suspend(const char *greeting)
{
    give_back();
    restore_actions();
    raise(SIGTSTP);
    catch_signals();
    if (!interrupted() && borrow())
        terminal_write(greeting);
    suspend_asked = false;
}

void terminal_close(void)
{
    if (terminal_fd < 0)
        return;
    give_back();
    restore_actions();
    close(terminal_fd);
    terminal_fd = -1;
}
