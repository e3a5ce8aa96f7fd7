/* A pool of threads that share out a batch of independent jobs. */
#ifndef BAND_POOL_H
#define BAND_POOL_H

#include <stddef.h>

#include "rtty/error.h"

typedef struct pool pool;

/* `worker` is below the number of threads, and no two jobs that run at once have the same. */
typedef void pool_job(void *context, size_t job, unsigned worker);

/* The caller counts as one of the threads. */
pool *pool_create(unsigned threads, rtty_error *error);
/* Starts the jobs in order, and returns when all are done. */
void pool_run(pool *self, pool_job *work, void *context, size_t jobs);
void pool_destroy(pool *self);

#endif
