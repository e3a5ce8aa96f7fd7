/*
 * An index of some audio: characters in, stretches out. A stretch is a span of time in which one
 * signal stays on the air, on the same tones and at the same speed.
 */
#ifndef MEASURE_STRETCHES_H
#define MEASURE_STRETCHES_H

#include "rtty/receiver.h"

enum { MAX_OPEN_STRETCHES = 64 };

/* The tones, speed and SNR are means over its characters. */
typedef struct {
    double from_s, to_s;
    rtty_signal signal;
    double wpm; /* 0 unless it is Morse */
    double snr_db;
} stretch;

typedef struct {
    void (*on_stretch)(void *context, const stretch *ended);
    void *context;
} stretch_observer;

typedef struct {
    stretch so_far;
    rtty_signal latest;
    uint64_t count; /* of characters */
} open_stretch;

/* Starts as all zeros, except for the observer, which gets stretches in no particular order. */
typedef struct {
    stretch_observer observer;
    open_stretch open[MAX_OPEN_STRETCHES];
    size_t count;
} stretches;

/* Takes every event of a receiver. */
void stretches_take_event(stretches *self, const rtty_event *event);
/* The Morse that was heard last, of the stretches that have not been given out; or NULL. */
const stretch *stretches_latest_morse(const stretches *self);
/* Call when the audio has ended. Gives the observer every stretch that is still open. */
void stretches_finish(stretches *self);

static inline double stretch_length_s(const stretch *self)
{
    return self->to_s - self->from_s;
}

/* For qsort(): by start, and then by tone. */
int stretches_by_time(const void *a, const void *b);

#endif
