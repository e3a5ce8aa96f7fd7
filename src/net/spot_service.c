#include "net/spot_service.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/error.h"
#include "sys/clock.h"
#include "sys/thread.h"

/* Short enough that nobody notices the delay, and long enough that a flood costs little. */
#define TICK_S 0.05

struct spot_service {
    spot_server *server;
    pthread_mutex_t lock; /* guards `server`, whose calls never wait */
    pthread_t thread;
    atomic_bool stopping;
};

static void *serve(void *context)
{
    spot_service *self = context;
    while (!self->stopping) {
        pthread_mutex_lock(&self->lock);
        spot_server_serve(self->server, monotonic_s());
        pthread_mutex_unlock(&self->lock);
        sleep_until_s(monotonic_s() + TICK_S);
    }
    return NULL;
}

static void release(spot_service *self)
{
    spot_server_close(self->server);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

spot_service *spot_service_start(const char *address, const char *node, rtty_error *error)
{
    spot_service *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    pthread_mutex_init(&self->lock, NULL);
    self->server = spot_server_open(address, node, error);
    if (self->server && thread_start(&self->thread, serve, self, error))
        return self;
    release(self);
    return NULL;
}

const char *spot_service_address(const spot_service *self)
{
    return spot_server_address(self->server);
}

void spot_service_post(spot_service *self, const spot_line *line)
{
    pthread_mutex_lock(&self->lock);
    spot_server_post(self->server, line, monotonic_s());
    pthread_mutex_unlock(&self->lock);
}

void spot_service_stop(spot_service *self)
{
    if (!self)
        return;
    self->stopping = true;
    pthread_join(self->thread, NULL);
    release(self);
}
