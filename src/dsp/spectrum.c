#include "dsp/spectrum.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

/*
 * A process has one FFTW planner, which a host program may be using too. FFTW's own lock must be
 * in place before any thread plans, or that thread would release a lock that it never took.
 */
__attribute__((constructor)) static void make_planner_thread_safe(void)
{
    fftwf_make_planner_thread_safe();
}

/* FFTW's OpenMP library, which a host may link, has no lock. This still keeps our plans apart. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

struct spectrum {
    size_t span, size;
    float *in;
    fftwf_complex *out;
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
    if (self->in && self->out) {
        pthread_mutex_lock(&planner_lock);
        self->plan = fftwf_plan_dft_r2c_1d((int)size, self->in, self->out, FFTW_ESTIMATE);
        pthread_mutex_unlock(&planner_lock);
    }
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
        power[i] = self->out[i][0] * self->out[i][0] + self->out[i][1] * self->out[i][1];
}

void spectrum_destroy(spectrum *self)
{
    if (!self)
        return;
    if (self->plan) {
        pthread_mutex_lock(&planner_lock);
        fftwf_destroy_plan(self->plan);
        pthread_mutex_unlock(&planner_lock);
    }
    fftwf_free(self->in);
    fftwf_free(self->out);
    free(self);
}
