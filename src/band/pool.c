#include "band/pool.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t work_waits, all_done;
    pool_job *work;
    void *context;
    size_t jobs, begun, done;
    bool closing;
    unsigned numbered; /* the helpers that have taken a number */
    unsigned helper_count;
    pthread_t helpers[];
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

static void *help(void *context)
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

pool *pool_create(unsigned threads)
{
    pool *self = calloc(1, sizeof *self + threads * sizeof(pthread_t));
    if (!self)
        return NULL;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->work_waits, NULL);
    pthread_cond_init(&self->all_done, NULL);
    /* Helpers take no signals, so that one still interrupts whatever the caller is waiting for. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (self->helper_count + 1 < threads &&
           pthread_create(&self->helpers[self->helper_count], NULL, help, self) == 0)
        self->helper_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (self->helper_count + 1 >= threads)
        return self;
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
    for (unsigned i = 0; i < self->helper_count; i++)
        pthread_join(self->helpers[i], NULL);
    pthread_cond_destroy(&self->all_done);
    pthread_cond_destroy(&self->work_waits);
    pthread_mutex_destroy(&self->lock);
    free(self);
}
