/*
 * The full-wave rectifiers.
 *
 * A rectified tone is its mean, 2/pi of its amplitude, plus a ripple that the low-pass removes.
 * The mean is taken straight from the filter's phasor. Folding the samples themselves would alias
 * the ripple, which for a tone near a quarter of the sample rate beats like a fade of 3 dB.
 */
#ifndef RX_FRAMING_CLASSIC_RECTIFIER_H
#define RX_FRAMING_CLASSIC_RECTIFIER_H

#include "rx/framing/classic/filters.h"

typedef struct {
    float of[TONES];
} tone_levels;

tone_levels rectify(phasors filtered);

#endif
