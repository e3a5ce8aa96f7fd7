#include "sys/fatal_signal.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "base/numbers.h"

/* SIGINT, SIGTERM and SIGHUP only ask for a stop (sys/interrupt.h), so they are not among these. */
static const int fatal_signals[] = {SIGQUIT, SIGILL,  SIGTRAP, SIGABRT, SIGBUS,    SIGFPE, SIGSEGV,
                                    SIGSYS,  SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGXCPU};

static struct sigaction earlier_actions[COUNT_OF(fatal_signals)];
static void (*_Atomic pending_clean_up)(void);

static void clean_up_once(void)
{
    void (*const clean_up)(void) = atomic_exchange(&pending_clean_up, NULL);
    if (clean_up)
        clean_up();
}

/* The signal is passed on to its earlier handler, which may be a sanitizer's. */
static void on_signal(int number)
{
    clean_up_once();
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &earlier_actions[i], NULL);
    raise(number);
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], NULL, &earlier_actions[i]);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (earlier_actions[i].sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &action, NULL);
}

void at_fatal_signal(void (*clean_up)(void))
{
    static bool is_catching;
    pending_clean_up = clean_up;
    if (!is_catching)
        catch_signals();
    is_catching = true;
}

void die_by_signal(int number)
{
    clean_up_once();
    signal(number, SIG_DFL);
    raise(number);
}
