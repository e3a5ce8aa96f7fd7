/*
 * Weather bulletins as a format of message. They are sent by machine, without a pause, so the time
 * between two characters shows how many a fade has taken.
 */
#include <stdlib.h>

#include "code/signal.h"
#include "message/formats.h"
#include "message/weather/bulletin.h"

/* Nothing checks a figure, so it must be surer than text. Much more would reject most weak copy. */
#define TRUSTED_CONFIDENCE 0.9
/* If a character is late by more than this share of its length, one before it is missing. */
#define LATENESS 0.7

typedef struct {
    double last_s; /* when the last character began */
    bool is_heard; /* there has been a character */
    bool may_idle; /* the last one ended a line, and the signal has stayed */
    bulletin_reader reader;
} broadcast;

typedef struct {
    bulletin_receiver shared;
    broadcast broadcasts[];
} weather;

static void *create(const message_options *options, size_t stations, message_sink sink)
{
    weather *self = calloc(1, sizeof *self + stations * sizeof *self->broadcasts);
    if (self)
        self->shared = (bulletin_receiver){options->places, sink};
    return self;
}

static void wait_until(void *object, unsigned station, double time_s)
{
    broadcast *from = &((weather *)object)->broadcasts[station];
    if (from->is_heard && time_s > from->last_s + LONGEST_FADE_S) {
        bulletin_cut_off(&from->reader);
        from->is_heard = false;
    }
}

static double characters_lost_before(const broadcast *from, const rtty_event *event)
{
    const rtty_signal *signal = event->signal;
    const double character_s = signal_character_s(signal, event->code);
    return floor((event->time_s - from->last_s) / character_s - LATENESS);
}

static void take(void *object, unsigned station, const rtty_event *event)
{
    weather *self = object;
    broadcast *from = &self->broadcasts[station];
    from->reader.owner = &self->shared;
    from->reader.station = station;
    if (event->kind != RTTY_EVENT_CHARACTER) {
        from->may_idle = false;
        return;
    }
    const double lost = from->is_heard ? characters_lost_before(from, event) : 0;
    if (from->may_idle)
        bulletin_idle(&from->reader, lost);
    else
        bulletin_skip(&from->reader, lost, event->time_s);
    from->is_heard = true;
    from->last_s = event->time_s;
    if (!*event->text)
        return;
    from->may_idle = *event->text == '\n';
    bulletin_take(&from->reader, event->text, event->time_s,
                  event->confidence < TRUSTED_CONFIDENCE);
}

const message_format weather_format = {signal_is_five_unit, false, create, take, wait_until, free};
