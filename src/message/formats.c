#include "message/formats.h"

#include <stdlib.h>

#include "base/numbers.h"

/* A signal is read by the first of these that suits it. */
static const message_format *const formats[] = {&navtex_format, &weather_format, &caller_id_format,
                                                &same_format, &ukhas_format};

/* A signal that starts this far from its station's last is another sender, and not a drift. */
#define OTHER_SENDER_HZ 250.0

typedef struct {
    void *readers[COUNT_OF(formats)];
    double last_hz[][COUNT_OF(formats)]; /* by station and format: the middle of the shift */
} every_reader;

static void destroy(void *object)
{
    every_reader *self = object;
    for (size_t i = 0; i < COUNT_OF(formats) && self->readers[i]; i++)
        formats[i]->destroy(self->readers[i]);
    free(self);
}

static void *create(const message_options *options, size_t stations, message_sink sink)
{
    every_reader *self = calloc(1, sizeof *self + stations * sizeof *self->last_hz);
    sink.on_text = NULL;
    for (size_t i = 0; self && i < COUNT_OF(formats); i++) {
        self->readers[i] = formats[i]->create(options, stations, sink);
        if (!self->readers[i]) {
            destroy(self);
            return NULL;
        }
    }
    return self;
}

static void take(void *object, unsigned station, const rtty_event *event)
{
    every_reader *self = object;
    size_t i = 0;
    while (i < COUNT_OF(formats) && !formats[i]->suits(event->signal))
        i++;
    if (i == COUNT_OF(formats))
        return;
    double *last_hz = &self->last_hz[station][i];
    const double hz = (event->signal->mark_hz + event->signal->space_hz) / 2;
    if (event->kind == RTTY_EVENT_START && fabs(hz - *last_hz) > OTHER_SENDER_HZ)
        formats[i]->wait(self->readers[i], station, INFINITY);
    if (event->kind == RTTY_EVENT_CHARACTER)
        *last_hz = hz;
    formats[i]->take(self->readers[i], station, event);
}

static void wait_until(void *object, unsigned station, double time_s)
{
    const every_reader *self = object;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        formats[i]->wait(self->readers[i], station, time_s);
}

const message_format any_format = {
    .create = create, .take = take, .wait = wait_until, .destroy = destroy};
