#include "rx/framing/classic/limiter.h"

#include "dsp/vector.h"

/* The gain settles within a lead tone, yet holds through the gaps of make-and-break keying. */
#define ATTACK_UNITS 2.0
#define DECAY_UNITS 16.0
/*
 * One step raises the level as if it were at most this many times louder, so that a crash of static
 * does not leave the gain low.
 */
#define MAX_SURGE 4.0F
/* The mean magnitude at the clipper, which compresses a lone tone by only 0.6 dB. */
#define DRIVE 0.5F
/* Limits the gain. It is below the level of any audio that has a signal in it. */
#define SILENCE 1e-7F

void limiter_init(limiter *self, rtty_limiter kind, const pace *timing)
{
    *self = (limiter){.kind = kind,
                      .attack = pace_lag(timing, ATTACK_UNITS),
                      .decay = pace_lag(timing, DECAY_UNITS)};
    auto_threshold_init(&self->threshold, timing);
}

KERNEL float control_gain(limiter *self, const float *in, unsigned count)
{
    floats sums = {0};
    for (const float *end = in + count; in < end; in += VECTOR_WIDTH) {
        floats sizes;
        for (int i = 0; i < VECTOR_WIDTH; i++)
            sizes[i] = fabsf(in[i]);
        sums += sizes;
    }
    const float sum =
        ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
    const float now = sum * (1 / (float)count) + SILENCE;
    if (self->level < 2 * SILENCE)
        self->level = now;
    const float capped = smaller(now, MAX_SURGE * self->level);
    self->level += (now > self->level ? self->attack : self->decay) * (capped - self->level);
    return DRIVE / self->level;
}

/* The cubic that leaves zero with a slope of 1 and levels off at 1. */
KERNEL float clip_gently(float x)
{
    const float knee = 1.5F;
    x = larger(smaller(x, knee), -knee);
    return x - x * x * x * (1 / (3 * knee * knee));
}

VECTORISED static void limit_lightly(limiter *self, const float *restrict in, float *restrict out,
                                     unsigned count)
{
    const float gain = control_gain(self, in, count);
    for (size_t i = 0; i < round_up(count, VECTOR_WIDTH); i++)
        out[i] = clip_gently(gain * in[i]);
}

void limiter_step(limiter *self, const float *restrict in, float *restrict out, unsigned count)
{
    if (self->kind == RTTY_LIMITER_LIGHT) {
        limit_lightly(self, in, out, count);
    } else if (self->kind == RTTY_LIMITER_HARD) {
        for (unsigned i = 0; i < count; i++)
            out[i] = (float)((in[i] > 0) - (in[i] < 0));
    } else if (self->kind == RTTY_LIMITER_THRESHOLD) {
        auto_threshold_step(&self->threshold, in, out, count);
    } else {
        memcpy(out, in, count * sizeof *out);
    }
}
