#include "rx/cancel/mixture.h"

#include "dsp/phasor.h"

void mixture_subtract_sources(mixture *self)
{
    memset(self->residual, 0, self->at.count * sizeof *self->residual);
    for (size_t i = 0; i < self->source_count; i++)
        source_render(&self->sources[i], &self->at, self->residual);
    for (size_t i = 0; i < self->at.count; i++)
        self->residual[i] = self->heard[i] - self->residual[i];
}

double mixture_residual_power(const mixture *self)
{
    double power = 0;
    for (size_t i = 0; i < self->at.count; i++)
        power += power_of(self->residual[i]) / (double)self->at.count;
    return power;
}

void tone_sums_take(tone_sums *self, const sampling *at, const float complex *samples, double hz)
{
    const double down_hz = at->centre_hz - hz;
    const float complex step = turned(down_hz / at->rate_hz);
    float complex mixer = turned(down_hz * at->from_s);
    self->at = at;
    self->sums[0] = 0;
    for (size_t i = 0; i < at->count; i++) {
        self->sums[i + 1] = self->sums[i] + times(samples[i], mixer);
        mixer = times(mixer, step);
    }
}

float complex tone_sums_at(const tone_sums *self, double time_s)
{
    const sampling *at = self->at;
    const double place = clamp((time_s - at->from_s) * at->rate_hz + 0.5, 0, (double)at->count);
    const size_t whole = min_size((size_t)place, at->count - 1);
    const float part = (float)(place - (double)whole);
    return self->sums[whole] + part * (self->sums[whole + 1] - self->sums[whole]);
}

void moving_average(float *values, size_t count, size_t reach, double *sums)
{
    sums[0] = 0;
    for (size_t i = 0; i < count; i++)
        sums[i + 1] = sums[i] + values[i];
    for (size_t i = 0; i < count; i++) {
        const size_t first = i - min_size(i, reach);
        const size_t end = min_size(i + reach + 1, count);
        values[i] = (float)((sums[end] - sums[first]) / (double)(end - first));
    }
}
