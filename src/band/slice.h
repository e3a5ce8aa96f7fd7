/*
 * A slice receiver: one channel of the band, and an rtty_receiver that is told the tones in it. It
 * may run on any thread, so it keeps its events until they are collected.
 */
#ifndef BAND_SLICE_H
#define BAND_SLICE_H

#include "dsp/channeliser.h"
#include "rx/common/kept_event.h"
#include "rx/common/settings.h"

typedef struct {
    int number; /* of its station; it starts as 0, and its owner sets it */
    trace_observer trace;
    rtty_signal found; /* as the scout heard it */
    const channeliser *band;
    passband cut;
    int64_t next_frame;
    double start_s; /* the band's time at the receiver's first sample */
    rtty_receiver *receiver;
    size_t event_count, event_room;
    kept_event *events; /* with the band's tones and times */
} slice;

/* NULL means no memory. */
slice *slice_create(const settings *set, const channeliser *band, const rtty_signal *found);
void slice_destroy(slice *self);

static inline bool slice_has_begun(const slice *self)
{
    return self->next_frame > 0;
}

/* Listens to the frames that it has not yet heard: the first time, to all that are kept. */
void slice_advance(slice *self);
/* The same, and then decides all that is pending. It can only be destroyed afterwards. */
void slice_finish(slice *self);
/* Whether a signal is so near to its own that it needs no slice besides this one. */
bool slice_covers(const slice *self, const settings *set, const rtty_signal *signal);

#endif
