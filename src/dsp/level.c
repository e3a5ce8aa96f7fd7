#include "dsp/level.h"

#include <string.h>

/* Compares magnitudes as integers, which vectorises and also finds infinities and NaN. */
VECTORISED static float scan(level_meter *self, const float *samples, size_t count)
{
    int32_t peak_bits = 0;
    uint32_t loud = 0;
    uint32_t bad = 0;
    for (size_t i = 0; i < count; i++) {
        const int32_t bits = magnitude_bits(samples[i]);
        const int32_t is_bad = bits > magnitude_bits(FLT_MAX);
        const int32_t good_bits = bits & (is_bad - 1);
        peak_bits = good_bits > peak_bits ? good_bits : peak_bits;
        loud += good_bits >= magnitude_bits(FULL_SCALE);
        bad += (uint32_t)is_bad;
    }
    self->clipped += loud;
    self->bad += bad;
    float peak;
    memcpy(&peak, &peak_bits, sizeof peak);
    return peak;
}

float level_take(level_meter *self, const float *samples, size_t count)
{
    const float peak = scan(self, samples, count);
    self->peak = fmaxf(self->peak, peak);
    self->samples += count;
    return peak;
}

double level_clipped_fraction(const level_meter *self)
{
    return self->samples ? (double)self->clipped / (double)self->samples : 0;
}
