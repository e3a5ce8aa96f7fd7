#include "rx/sighting.h"

#include <math.h>

#include "code/signal.h"

/* A demodulator follows a change of this share of the speed in a tone, or in the speed itself. */
#define FOLLOWED_TONE_BAUDS 0.4
#define FOLLOWED_SPEED 0.04

bool sighting_is_same(const rtty_signal *a, const rtty_signal *b)
{
    const double reach_hz = FOLLOWED_TONE_BAUDS * a->baud;
    return fabs(a->mark_hz - b->mark_hz) < reach_hz && fabs(a->space_hz - b->space_hz) < reach_hz &&
           fabs(b->baud / a->baud - 1) < FOLLOWED_SPEED && signal_bits(a) == signal_bits(b);
}
