#include "rx/classic/limiter.h"

#include <string.h>

/* The gain settles within a lead tone, yet holds through the gaps of make-and-break keying. */
#define ATTACK_UNITS 2.0
#define DECAY_UNITS 16.0
/* One step moves the level as if it were at most this much louder: a crash leaves no hole. */
#define MAX_SURGE 4.0F
/* The mean magnitude at the clipper, which compresses a lone tone by only 0.6 dB. */
#define DRIVE 0.5F
/* Below any audio that has a signal in it; the gain rises no further. */
#define SILENCE 1e-7F

void limiter_init(limiter *self, rtty_limiter kind, const pace *timing)
{
    *self = (limiter){.kind = kind,
                      .attack = pace_lag(timing, ATTACK_UNITS),
                      .decay = pace_lag(timing, DECAY_UNITS)};
}

static float control_gain(limiter *self, const float *in, unsigned count)
{
    float sum = 0;
    for (unsigned i = 0; i < count; i++)
        sum += fabsf(in[i]);
    const float now = sum / (float)count + SILENCE;
    if (self->level < 2 * SILENCE)
        self->level = now;
    const float capped = now < MAX_SURGE * self->level ? now : MAX_SURGE * self->level;
    self->level += (now > self->level ? self->attack : self->decay) * (capped - self->level);
    return DRIVE / self->level;
}

/* The cubic that leaves zero with a slope of 1 and levels off at 1. */
static float clip_gently(float x)
{
    const float knee = 1.5F;
    x = x > knee ? knee : x;
    x = x < -knee ? -knee : x;
    return x - x * x * x * (1 / (3 * knee * knee));
}

void limiter_step(limiter *self, const float *restrict in, float *restrict out, unsigned count)
{
    if (self->kind == RTTY_LIMITER_LIGHT) {
        const float gain = control_gain(self, in, count);
        for (unsigned i = 0; i < count; i++)
            out[i] = clip_gently(gain * in[i]);
    } else if (self->kind == RTTY_LIMITER_HARD) {
        for (unsigned i = 0; i < count; i++)
            out[i] = (float)((in[i] > 0) - (in[i] < 0));
    } else {
        memcpy(out, in, count * sizeof *out);
    }
}
