#include "rx/sighting.h"

#include "base/numbers.h"
#include "code/signal.h"

/* A demodulator follows a change of this share of the speed in a tone, or in the speed itself. */
#define FOLLOWED_TONE_BAUDS 0.4
#define FOLLOWED_SPEED 0.04

/*
 * Twice the speed passes 95 % of a lone unit's energy. Where the shift is narrow the channels are
 * close too, and shutting out the neighbours is worth more than the last tenth.
 */
#define WIDEST_BAUDS 2.0
#define NARROWEST_BAUDS 1.0
#define WIDTH_IN_SHIFTS 0.65

double listening_width_hz(const double *tone_hz, double baud)
{
    return clamp(WIDTH_IN_SHIFTS * fabs(tone_hz[MARK_TONE] - tone_hz[SPACE_TONE]),
                 NARROWEST_BAUDS * baud, WIDEST_BAUDS * baud);
}

bool sighting_is_same(const rtty_signal *a, const rtty_signal *b)
{
    const double reach_hz = FOLLOWED_TONE_BAUDS * a->baud;
    return fabs(a->mark_hz - b->mark_hz) < reach_hz && fabs(a->space_hz - b->space_hz) < reach_hz &&
           fabs(b->baud / a->baud - 1) < FOLLOWED_SPEED && signal_bits(a) == signal_bits(b);
}
