/*
 * A Kalman filter on the complex gains of all the tones in a mixture, for several hypotheses of the
 * keying side by side, which move as one vector.
 *
 * Given the keying, a sample is linear in the gains. The filter keeps their joint covariance, so it
 * knows when two senders have been on one tone and cannot yet be told apart.
 */
#ifndef RX_CANCEL_KALMAN_H
#define RX_CANCEL_KALMAN_H

#include "dsp/phasor.h"
#include "rx/cancel/mixture.h"

/* The index of a gain is TONES * source + tone. */
enum { MAX_GAINS = TONES * MAX_SOURCES };

typedef struct {
    floats re, im;
} phasors;

typedef struct {
    phasors gain;
    /* What the transmitter sends on this tone, before the slot's ramp and after it. */
    phasors before, after;
    phasors covariance[MAX_GAINS]; /* with each gain up to this one */
} tracked_gain;

typedef struct {
    floats score; /* the log-likelihood */
    tracked_gain gains[MAX_GAINS];
} kalman;

/* One sample, with the values at that time that are the same in every lane. */
typedef struct {
    size_t gain_count;
    float complex heard;
    float noise;
    float complex carrier[MAX_GAINS];
    float ramp[MAX_SOURCES]; /* from 0 before it, to 1 after */
} observation;

/* The terms of one sample's update, which the smoother needs again on its backward pass. */
typedef struct {
    float complex sent[MAX_GAINS]; /* what each gain was multiplied by */
    float complex kalman_gain[MAX_GAINS];
    float complex scaled_innovation; /* the innovation over its variance */
} update_terms;

/* As a gain passes into a new slot, it is multiplied by `kept`, and gains `added` variance. */
typedef struct {
    floats kept, added;
} ageing;

static inline float complex phasor_in(const phasors *self, int lane)
{
    return phasor(self->re[lane], self->im[lane]);
}

static inline void phasor_put(phasors *self, int lane, float complex value)
{
    self->re[lane] = crealf(value);
    self->im[lane] = cimagf(value);
}

/* Starts with nothing being sent, and with only the mean power of each gain known. */
void kalman_start(kalman *self, const mixture *mix);
/* `terms`, unless it is NULL, is filled in for lane 0. */
void kalman_observe(kalman *self, const observation *sample, update_terms *terms);
/* Lets a gain fade for one slot, and its phase stray by `coherence` in each lane. */
void kalman_age(kalman *self, const mixture *mix, size_t gain, const floats *coherence,
                ageing *out);
void kalman_copy_lane(kalman *to, int to_lane, const kalman *from, int from_lane,
                      size_t gain_count);

#endif
