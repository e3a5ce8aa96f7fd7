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
#include "sys/fatal_signal.h"
#include "sys/interrupt.h"

static int terminal_fd = -1;
static const char *kept_reset_codes;
static struct termios found_modes;
static struct sigaction found_suspend_action;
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
    terminal_write(kept_reset_codes);
    tcflush(terminal_fd, TCIFLUSH);
    tcsetattr(terminal_fd, TCSANOW, &found_modes);
}

static void on_suspend(int number)
{
    (void)number;
    suspend_asked = true;
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_suspend, .sa_flags = SA_RESTART};
    sigaction(SIGTSTP, NULL, &found_suspend_action);
    if (found_suspend_action.sa_handler != SIG_IGN)
        sigaction(SIGTSTP, &action, NULL);
    at_fatal_signal(give_back);
    /*
     * While the terminal sends keys as escape sequences, Ctrl-C raises no signal. It is given back
     * at the first interrupt, so that a second Ctrl-C can end a program that is slow to stop.
     */
    at_interrupting_signal(give_back);
}

static void restore_actions(void)
{
    sigaction(SIGTSTP, &found_suspend_action, NULL);
    at_fatal_signal(NULL);
    at_interrupting_signal(NULL);
}

/* The terminal is opened afresh, so that O_NONBLOCK does not affect the shell's descriptor. */
bool terminal_open(const char *reset_codes, rtty_error *error)
{
    const int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
    const char *name = ttyname(STDIN_FILENO);
    if ((!name || (terminal_fd = open(name, flags)) < 0) &&
        (terminal_fd = open("/dev/tty", flags)) < 0)
        return failure(error, "there is no terminal to read (%s): run this in one",
                       strerror(errno));
    kept_reset_codes = reset_codes;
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

void terminal_suspend(const char *set_up_codes)
{
    give_back();
    restore_actions();
    raise(SIGTSTP);
    catch_signals();
    if (!interrupted() && borrow())
        terminal_write(set_up_codes);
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
