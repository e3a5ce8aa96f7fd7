/*
 * Finds and corrects a sound card that gives one of I and Q a sample later than the other.
 *
 * A signal on one side of the centre has I and Q in quadrature. A skew adds a phase that grows with
 * the offset: at a quarter of the rate the image is as strong as the signal, and beyond that it is
 * stronger, so no image canceller could tell which to keep. The skew is taken to be the one that
 * brings most of the band's signals back into quadrature.
 */
#ifndef DSP_SKEW_H
#define DSP_SKEW_H

#include <stdbool.h>

#include "dsp/image_canceller.h"

/* Starts as all zeros. */
typedef struct {
    int q_lag;          /* in samples: -1, 0 or 1 */
    float complex held; /* the last sample, as it came */
} skew_corrector;

/* Delays whichever of I and Q is early. */
void skew_correct(skew_corrector *self, float complex *samples, size_t count);
/*
 * Takes the moments of corrected samples. True if the lag has changed, which makes those moments
 * stale.
 */
bool skew_review(skew_corrector *self, const mirror_spectrum *heard);

#endif
