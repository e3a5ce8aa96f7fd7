/* The level of incoming samples, and how any sample is made safe to compute with. */
#ifndef DSP_LEVEL_H
#define DSP_LEVEL_H

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>

#include "dsp/vector.h"

/* The top code of 8-bit audio, the coarsest there is. */
#define FULL_SCALE (127.0F / 128)
/* Room for floats that hold 16-bit numbers unscaled, and small enough to square safely. */
#define LOUDEST 65536.0F
/* 200 dB down. Anything less is silence, and would in time become a slow denormal number. */
#define FAINTEST 1e-10F

/* Limits a sample to LOUDEST, and makes it 0 if it is under FAINTEST or is not finite. */
KERNEL float sanitised(float sample)
{
    const float size = fabsf(sample);
    return size >= FAINTEST && size <= FLT_MAX ? copysignf(smaller(size, LOUDEST), sample) : 0;
}

/* Starts as all zeros. */
typedef struct {
    float peak; /* full scale is 1 */
    uint64_t samples, clipped, bad;
} level_meter;

/* Takes fewer than 2^32 samples at a time, and returns the peak of those samples. */
float level_take(level_meter *self, const float *samples, size_t count);
double level_clipped_fraction(const level_meter *self);

#endif
