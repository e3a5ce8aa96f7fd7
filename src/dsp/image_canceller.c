#include "dsp/image_canceller.h"

#include <stdlib.h>

#include "dsp/phasor.h"
#include "dsp/vector.h"

/*
 * An image that is 6 dB down gives this correlation between the two sides. Any more means that the
 * input is one real signal, and nothing is cancelled.
 */
#define MAX_CORRELATION 0.4F
/* Keeps the means of silence clear of denormal numbers, which are slow. */
#define FAINTEST_POWER 1e-30F

struct image_canceller {
    size_t half;
    float kept; /* the share of the means that outlasts a frame */
    double frames;
    mirror_moments groups[];
};

image_canceller *image_canceller_create(size_t size, double memory_frames)
{
    image_canceller *self =
        calloc(1, sizeof *self + size / 2 / IMAGE_GROUP_BINS * sizeof *self->groups);
    if (self) {
        self->half = size / 2;
        self->kept = (float)(1 - 1 / memory_frames);
    }
    return self;
}

/* Solves for the image's gain `a`, given that the product over the power is a / (1 + |a|^2). */
static float complex image_gain(const mirror_moments *group)
{
    const float complex correlation = group->product * (1 / (group->above + group->below));
    const float size = power_of(correlation);
    return size > MAX_CORRELATION * MAX_CORRELATION ? 0
                                                    : correlation * (2 / (1 + sqrtf(1 - 4 * size)));
}

KERNEL void cancel(float complex *centre, ptrdiff_t first, float complex gain)
{
    for (ptrdiff_t k = first; k < first + IMAGE_GROUP_BINS; k++) {
        const float complex above = centre[k];
        const float complex below = centre[-k];
        centre[k] = above - times(gain, conjf(below));
        centre[-k] = below - times(gain, conjf(above));
    }
}

void image_canceller_run(image_canceller *self, float complex *windowed, float complex *plain)
{
    float complex *centre = windowed + self->half;
    mirror_moments *group = self->groups;
    self->frames = self->kept * self->frames + 1;
    for (ptrdiff_t first = 0; first < (ptrdiff_t)self->half; first += IMAGE_GROUP_BINS, group++) {
        mirror_moments now = {FAINTEST_POWER * (1 + I) / 8, FAINTEST_POWER, FAINTEST_POWER};
        for (ptrdiff_t k = first; k < first + IMAGE_GROUP_BINS; k++) {
            now.product += times(centre[k], centre[-k]);
            now.above += power_of(centre[k]);
            now.below += power_of(centre[-k]);
        }
        group->product = self->kept * group->product + now.product;
        group->above = self->kept * group->above + now.above;
        group->below = self->kept * group->below + now.below;
        const float complex gain = image_gain(group);
        cancel(centre, first, gain);
        cancel(plain + self->half, first, gain);
    }
}

mirror_spectrum image_canceller_moments(const image_canceller *self)
{
    return (mirror_spectrum){self->groups, self->half / IMAGE_GROUP_BINS, self->frames};
}

void image_canceller_reset(image_canceller *self)
{
    memset(self->groups, 0, self->half / IMAGE_GROUP_BINS * sizeof *self->groups);
    self->frames = 0;
}

void image_canceller_destroy(image_canceller *self)
{
    free(self);
}
