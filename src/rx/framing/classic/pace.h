/*
 * The pace of the classic chain.
 *
 * Nothing after the band-pass filters changes faster than the keying, so from there on the chain
 * takes one step for a whole number of samples, about 8 steps to the unit.
 */
#ifndef RX_FRAMING_CLASSIC_PACE_H
#define RX_FRAMING_CLASSIC_PACE_H

#include <math.h>

#include "rx/common/tones.h"

/* Rounding to whole samples can stretch the 8 steps to 12. */
enum { USUAL_STEPS_PER_UNIT = 8 };

typedef struct {
    double rate_hz;
    unsigned step_samples;
    double step_s;
    double unit_steps;
} pace;

static inline pace pace_for(double rate_hz, double baud)
{
    const double step_samples = fmax(1, round(rate_hz / baud / USUAL_STEPS_PER_UNIT));
    return (pace){rate_hz, (unsigned)step_samples, step_samples / rate_hz,
                  rate_hz / baud / step_samples};
}

/* The nearest whole number of steps. */
static inline unsigned pace_steps(const pace *self, double units)
{
    return (unsigned)lround(units * self->unit_steps);
}

/* How far a first-order lag with this time constant moves toward its input in one step. */
static inline float pace_lag(const pace *self, double units)
{
    return (float)(1 - exp(-1 / (units * self->unit_steps)));
}

#endif
