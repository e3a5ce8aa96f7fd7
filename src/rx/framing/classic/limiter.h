/*
 * The limiter.
 *
 * A hard limiter passes only the sign of the audio. That tames static, but it also lifts the
 * noise to full strength whenever one tone fades. The light limiter is a gain control followed by
 * a gentle clipper: crashes are cut, while the two tones keep their levels for the slicer to use.
 * The automatic threshold is a hard limiter that switches above the noise.
 */
#ifndef RX_FRAMING_CLASSIC_LIMITER_H
#define RX_FRAMING_CLASSIC_LIMITER_H

#include "rtty/receiver.h"
#include "rx/framing/classic/auto_threshold.h"

typedef struct {
    rtty_limiter kind;
    float attack, decay;
    float level; /* the mean magnitude of the input */
    auto_threshold threshold;
} limiter;

void limiter_init(limiter *self, rtty_limiter kind, const pace *timing);
/*
 * Limits the samples of one step to the range from -1 to 1, unless the limiter is off. Both arrays
 * are padded with zeros to a multiple of VECTOR_WIDTH.
 */
void limiter_step(limiter *self, const float *restrict in, float *restrict out, unsigned count);

#endif
