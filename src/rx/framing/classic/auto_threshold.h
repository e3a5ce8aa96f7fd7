/*
 * W0HZR's automatic threshold (ARTS Bulletin 24, 1953).
 *
 * A plain limiter switches at zero, so with no tone it lifts the noise to full strength. This one
 * switches at half of the tone's peak, which weaker noise does not reach. A sine is above half of
 * its peak for a third of each cycle, whatever its size and frequency, so feedback that holds the
 * pulses to that duty cycle holds the threshold there as the signal fades.
 */
#ifndef RX_FRAMING_CLASSIC_AUTO_THRESHOLD_H
#define RX_FRAMING_CLASSIC_AUTO_THRESHOLD_H

#include "rx/framing/classic/pace.h"

typedef struct {
    float coupling_lag;
    float loop_gain; /* nepers a step, for an error of 1 in the duty cycle */

    float duty; /* the charge on the coupling capacitor: the mean of the pulses */
    float threshold;
} auto_threshold;

void auto_threshold_init(auto_threshold *self, const pace *timing);
/* Slices the samples of one step into pulses of height 1, less their mean. */
void auto_threshold_step(auto_threshold *self, const float *restrict in, float *restrict out,
                         unsigned count);

#endif
