#include "band/pool.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/error.h"

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t work_waits, all_done;
    pool_job *work;
    void *context;
    size_t jobs, begun, done;
    bool closing;
    unsigned numbered;     /* how many workers have taken a number */
    unsigned worker_count; /* besides the caller, whose number is 0 */
    pthread_t workers[];
};

/* Called with the lock held. */
static void take_jobs(pool *self, unsigned worker)
{
    while (self->begun < self->jobs) {
        const size_t job = self->begun++;
        pthread_mutex_unlock(&self->lock);
        self->work(self->context, job, worker);
        pthread_mutex_lock(&self->lock);
        if (++self->done == self->jobs)
            pthread_cond_signal(&self->all_done);
    }
}

static void *run_worker(void *context)
{
    pool *self = context;
    pthread_mutex_lock(&self->lock);
    const unsigned worker = ++self->numbered;
    while (!self->closing) {
        take_jobs(self, worker);
        pthread_cond_wait(&self->work_waits, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

pool *pool_create(unsigned threads, rtty_error *error)
{
    pool *self = calloc(1, sizeof *self + threads * sizeof(pthread_t));
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->work_waits, NULL);
    pthread_cond_init(&self->all_done, NULL);
    /* Workers block POSIX signals, so that a signal still interrupts the caller's waiting. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (self->worker_count + 1 < threads &&
           pthread_create(&self->workers[self->worker_count], NULL, run_worker, self) == 0)
        self->worker_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (self->worker_count + 1 >= threads)
        return self;
    failure(error, "only %u of %u threads could be started: ask for fewer", self->worker_count + 1,
            threads);
    pool_destroy(self);
    return NULL;
}

void pool_run(pool *self, pool_job *work, void *context, size_t jobs)
{
    pthread_mutex_lock(&self->lock);
    self->work = work;
    self->context = context;
    self->jobs = jobs;
    self->begun = self->done = 0;
    if (jobs > 1)
        pthread_cond_broadcast(&self->work_waits);
    take_jobs(self, 0);
    while (self->done < jobs)
        pthread_cond_wait(&self->all_done, &self->lock);
    pthread_mutex_unlock(&self->lock);
}

void pool_destroy(pool *self)
{
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    self->closing = true;
    pthread_cond_broadcast(&self->work_waits);
    pthread_mutex_unlock(&self->lock);
    for (unsigned i = 0; i < self->worker_count; i++)
        pthread_join(self->workers[i], NULL);
    pthread_cond_destroy(&self->all_done);
    pthread_cond_destroy(&self->work_waits);
    pthread_mutex_destroy(&self->lock);
    free(self);
}
