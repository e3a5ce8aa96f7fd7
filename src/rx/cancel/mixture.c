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
    mix_with_phasor(samples, at->count, down_hz * at->from_s, down_hz / at->rate_hz,
                    self->sums + 1);
    self->at = at;
    float complex sum = self->sums[0] = 0;
    for (size_t i = 1; i <= at->count; i++)
        self->sums[i] = sum += self->sums[i];
}

void moving_average(float *values, size_t count, size_t reach, double *sums)
{
    sums[0] = 0;
    for (size_t i = 0; i < count; i++)
        sums[i + 1] = sums[i] + values[i];
    const double share = 1 / (double)(2 * reach + 1);
    for (size_t i = 0; i < count; i++) {
        const size_t first = i - min_size(i, reach);
        const size_t end = min_size(i + reach + 1, count);
        const double sum = sums[end] - sums[first];
        values[i] = (float)(end - first > 2 * reach ? sum * share : sum / (double)(end - first));
    }
}
