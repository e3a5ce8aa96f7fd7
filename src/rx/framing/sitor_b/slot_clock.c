#include "rx/framing/sitor_b/slot_clock.h"

#include <math.h>

#include "code/sitor.h"

/* The envelope detector places a run to within this. */
#define FOUND_ERROR_UNITS 0.15
/*
 * The envelope detector finds the speed to within this share, since a short or weak run slips too
 * seldom to do better.
 */
#define RATE_ERROR 0.002
/*
 * The random walk in each slot. The path's delay wanders by some 1 ms in 10 s, and the rate hardly
 * at all.
 */
#define START_WANDER_UNITS 0.008
#define RATE_WANDER_UNITS 0.00005

static double squared_s(const slot_clock *self, double units)
{
    const double seconds = units * self->slot_s / SLOT_UNITS;
    return seconds * seconds;
}

void slot_clock_start(slot_clock *self, double start_s, double slot_s)
{
    *self = (slot_clock){.start_s = start_s, .slot_s = slot_s};
    self->start_variance = squared_s(self, FOUND_ERROR_UNITS);
    self->slot_variance = squared_s(self, SLOT_UNITS * RATE_ERROR);
}

void slot_clock_correct(slot_clock *self, int64_t slot, double start_s, double precision)
{
    const double slots = (double)(slot - self->slot);
    self->start_s = slot_clock_start_s(self, slot);
    self->slot = slot;
    self->start_variance += slots * (2 * self->covariance + slots * self->slot_variance) +
                            fabs(slots) * squared_s(self, START_WANDER_UNITS);
    self->covariance += slots * self->slot_variance;
    self->slot_variance += fabs(slots) * squared_s(self, RATE_WANDER_UNITS);

    const double trust = precision / (precision * self->start_variance + squared_s(self, 1));
    const double start_gain = trust * self->start_variance;
    const double slot_gain = trust * self->covariance;
    const double late_s = start_s - self->start_s;
    self->start_s += start_gain * late_s;
    self->slot_s += slot_gain * late_s;
    self->slot_variance -= slot_gain * self->covariance;
    self->covariance -= start_gain * self->covariance;
    self->start_variance -= start_gain * self->start_variance;
}
