/*
 * The mark detector: how likely is it that the key is down at present, in one bin of the waterfall?
 *
 * The answer needs the noise, and the level that a mark would have. Both are estimated afresh from
 * the audio either side of the present, never from earlier decisions, so a mistake cannot feed
 * itself.
 */
#ifndef CW_TAPE_DETECTOR_H
#define CW_TAPE_DETECTOR_H

#include "cw/tape/waterfall.h"
#include "dsp/vector.h"

enum {
    DETECTOR_ESTIMATE_ROWS = 8, /* an estimate serves for this many rows */
    /* The rows within reach of the present, rounded up for a dot product. */
    DETECTOR_KERNEL_ROWS = (2 * WATERFALL_REACH / DOT_STRIDE + 1) * DOT_STRIDE,
    DETECTOR_TRACE_ROWS = DETECTOR_KERNEL_ROWS + DETECTOR_ESTIMATE_ROWS
};

/* Distances from the bin, in bins: from `nearest` to `furthest` on each side. */
typedef struct {
    int nearest, furthest;
} bin_range;

typedef struct {
    const waterfall *waterfall;
    int bins;
    bin_range near, far, around;
    float kernel[DETECTOR_KERNEL_ROWS]; /* a row's weight in the level, by its distance */

    /* The last estimate. Its traces start WATERFALL_REACH rows before the present of that time. */
    size_t bin;
    double noise;
    double own_noise; /* judged from the bin's own history */
    int own_noise_age;
    float strongest;
    float amplitudes[DETECTOR_TRACE_ROWS];
    float weights[DETECTOR_TRACE_ROWS];  /* by how far each row is above the noise */
    float weighted[DETECTOR_TRACE_ROWS]; /* amplitudes times weights */
} mark_detector;

void detector_init(mark_detector *self, const waterfall *source);
/* Estimates the noise and the levels in a bin. */
void detector_estimate(mark_detector *self, size_t bin);
/* The log-likelihood ratio of a mark in the present row, in nats, `age` rows after an estimate. */
double detector_llr(const mark_detector *self, int age);

#endif
