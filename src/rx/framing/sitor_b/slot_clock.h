/* A Kalman filter on when slots begin, and how long they are. */
#ifndef RX_FRAMING_SITOR_B_SLOT_CLOCK_H
#define RX_FRAMING_SITOR_B_SLOT_CLOCK_H

#include <stdint.h>

typedef struct {
    int64_t slot; /* the one that begins at start_s */
    double start_s, slot_s;
    double start_variance, covariance, slot_variance;
} slot_clock;

/* Slot 0 begins at `start_s`, by what the envelope detector has found. */
void slot_clock_start(slot_clock *self, double start_s, double slot_s);
/* Takes a measure of when a slot began. `precision` is 1 / variance, in units. */
void slot_clock_correct(slot_clock *self, int64_t slot, double start_s, double precision);

static inline double slot_clock_start_s(const slot_clock *self, int64_t slot)
{
    return self->start_s + (double)(slot - self->slot) * self->slot_s;
}

#endif
