#include "rig/line_clamp.h"

#include "sys/clock.h"
#include "sys/thread.h"

static const double PERIOD_S = 0.001;

static void *keep_at_rest(void *context)
{
    line_clamp *self = context;
    while (!self->released) {
        serial_line_set(self->line, false, NULL);
        sleep_until_s(monotonic_s() + PERIOD_S);
    }
    return NULL;
}

bool line_clamp_apply(line_clamp *self, const serial_line *line, rtty_error *error)
{
    *self = (line_clamp){.line = line};
    if (!line || !line->port)
        return true;
    self->has_thread = thread_start(&self->thread, keep_at_rest, self, error);
    return self->has_thread;
}

void line_clamp_release(line_clamp *self)
{
    self->released = true;
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    if (self->line)
        serial_line_set(self->line, false, NULL);
}
