#include "dsp/spectrum.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/phasor.h"
#include "dsp/planner.h"

struct spectrum {
    size_t span, size;
    float *in;
    float complex *out;
    fftwf_plan plan;
    float window[];
};

spectrum *spectrum_create(size_t size)
{
    return spectrum_create_padded(size, size);
}

spectrum *spectrum_create_padded(size_t span, size_t size)
{
    spectrum *self = calloc(1, sizeof *self + span * sizeof(float));
    if (!self)
        return NULL;
    self->span = span;
    self->size = size;
    self->in = fftwf_alloc_real(size);
    self->out = fftwf_alloc_complex(size / 2 + 1);
    if (self->in && self->out)
        self->plan = plan_from_real(size, self->in, self->out);
    if (!self->plan) {
        spectrum_destroy(self);
        return NULL;
    }
    memset(self->in, 0, size * sizeof(float));
    for (size_t i = 0; i < span; i++)
        self->window[i] = (float)(2 * (1 - cos(TWO_PI * (double)i / (double)span)) / (double)span);
    return self;
}

void spectrum_power(spectrum *self, const float *samples, float *power)
{
    for (size_t i = 0; i < self->span; i++)
        self->in[i] = samples[i] * self->window[i];
    fftwf_execute(self->plan);
    for (size_t i = 0; i <= self->size / 2; i++)
        power[i] = power_of(self->out[i]);
}

void spectrum_destroy(spectrum *self)
{
    if (!self)
        return;
    plan_destroy(self->plan);
    fftwf_free(self->in);
    fftwf_free(self->out);
    free(self);
}
