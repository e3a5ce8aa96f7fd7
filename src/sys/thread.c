#include "sys/thread.h"

#include <sched.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"

bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context, rtty_error *error)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int result = pthread_create(thread, NULL, run, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return result == 0 ||
           failure(error, "cannot start a thread (%s): close some programs", strerror(result));
}

void thread_ask_for_real_time(void)
{
    const struct sched_param priority = {.sched_priority = sched_get_priority_min(SCHED_FIFO)};
    pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority);
}

unsigned processor_count(unsigned most)
{
    return (unsigned)clamp((double)sysconf(_SC_NPROCESSORS_ONLN), 1, most);
}
