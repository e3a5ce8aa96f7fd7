/*
 * Takes wild samples out of a wide band. A transform spreads one over every bin, and the running
 * means behind it would then hide every signal for as long as they took to forget it.
 *
 * Each frame is judged by the level that it sustains, so no absolute level is trusted.
 */
#ifndef DSP_SPIKES_H
#define DSP_SPIKES_H

#include <stddef.h>

/* Starts as all zeros. */
typedef struct {
    float last_level; /* what the frame before sustained */
} spike_remover;

/* Zeroes the spikes in a frame of finite samples. Together they may last a tenth of it. */
void spikes_remove(spike_remover *self, float *samples, size_t count);

#endif
