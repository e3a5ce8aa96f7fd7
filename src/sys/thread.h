/* Threads, and how many are worth starting. */
#ifndef SYS_THREAD_H
#define SYS_THREAD_H

#include <pthread.h>
#include <stdbool.h>

#include "rtty/error.h"

/* The thread has every signal blocked: they are for the main thread, whose waits they must end. */
bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context, rtty_error *error);

/*
 * Asks for real-time scheduling of the calling thread. Without the right to that, nothing changes,
 * and the thread may wake late on a busy machine.
 */
void thread_ask_for_real_time(void);

/* How many processors are running, but from 1 to `most`. */
unsigned processor_count(unsigned most);

#endif
