/*
 * A look at the whole spectrum of some audio, to explain why a receiver finds nothing in it.
 *
 * Two channels are taken as I and Q. Ordinary audio, on one channel or both, then has the same
 * power at each frequency and at its negative, so a line with no mirror image means I/Q. Only a few
 * windows a second are transformed, so this costs little beside a receiver.
 */
#ifndef MEASURE_LOOKOUT_H
#define MEASURE_LOOKOUT_H

#include "rtty/receiver.h"

typedef struct lookout lookout;

typedef struct {
    bool looks_like_iq;
    double mark_hz, space_hz; /* tones above the usual search, the stronger as mark; else 0 */
} lookout_view;

/* Of the config, only the rate, channels, channel and diversity are read. NULL means no memory. */
lookout *lookout_create(const rtty_receiver_config *config);
void lookout_push(lookout *self, const float *frames, size_t frame_count);
lookout_view lookout_report(lookout *self);
void lookout_destroy(lookout *self);

#endif
