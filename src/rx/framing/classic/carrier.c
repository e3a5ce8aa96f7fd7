#include "rx/framing/classic/carrier.h"

#include "dsp/vector.h"

/* Rides over the dip at each change of tone, and over single peaks of noise. */
#define SMOOTHING_UNITS 1.0
/* 9 dB: the noise lies this far below any signal that the chain copies well. */
#define QUIET_RATIO 8.0
/* In noise the stronger tone has 3 times the weaker's power, and in a signal 10 times or more. */
#define KEYED_RATIO 5.0F

void carrier_init(carrier *self, const pace *timing, unsigned character_units)
{
    *self = (carrier){.lag = pace_lag(timing, SMOOTHING_UNITS),
                      .wait_steps = pace_steps(timing, character_units + 1)};
}

bool carrier_is_gone(carrier *self, tone_levels level, double signal_power)
{
    const float stronger = larger(level.of[MARK_TONE], level.of[SPACE_TONE]);
    const float weaker = smaller(level.of[MARK_TONE], level.of[SPACE_TONE]);
    self->power += self->lag * (stronger * stronger - self->power);
    if (self->power * QUIET_RATIO >= signal_power) {
        self->quiet_steps = 0;
        self->stronger_energy = self->weaker_energy = 0;
        return false;
    }
    self->stronger_energy += stronger * stronger;
    self->weaker_energy += weaker * weaker;
    return ++self->quiet_steps > self->wait_steps &&
           self->stronger_energy < KEYED_RATIO * self->weaker_energy;
}
