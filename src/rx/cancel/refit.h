/* Learns a sender's clock, tones and kind of transmitter from its own signal and decided keying. */
#ifndef RX_CANCEL_REFIT_H
#define RX_CANCEL_REFIT_H

#include "rx/cancel/mixture.h"

/* Room to work in. */
typedef struct {
    float complex own[MAX_SAMPLES]; /* what the other sources leave */
    float complex rebuilt[MAX_SAMPLES];
    tone_sums sums[TONES];
} refit;

/* The source's amplitudes are stale afterwards, until the smoother has run. */
void refit_source(refit *self, const mixture *mix, double nominal_baud, source *sender);

#endif
