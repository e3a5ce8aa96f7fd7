#include "ui/term/strip.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "dsp/spectrum.h"

static const double WIDEST_BIN_HZ = 16; /* resolves the tones of the narrowest shift in use */
static const float NEW_WEIGHT = 0.25F;  /* averages over a few characters, so both tones show */
static const double AGE_STEP_S = 0.5;
static const double RANGE_DB = 24;
static const double SILENCE = 1e-10;

struct tuning_strip {
    spectrum *transform;
    double bin_hz;
    unsigned channels, first_channel, shown_channels;
    size_t size, bins, filled;
    float *samples; /* `size` of each shown channel in turn */
    float *latest;
    float *average; /* `bins` values for the present, and then as many for each age */
    double since_snapshot_s;
};

tuning_strip *strip_create(double rate_hz, unsigned channels, unsigned channel)
{
    size_t size = 2;
    while (rate_hz / (double)size > WIDEST_BIN_HZ)
        size *= 2;
    tuning_strip *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (tuning_strip){.transform = spectrum_create(size),
                           .bin_hz = rate_hz / (double)size,
                           .channels = channels,
                           .first_channel = channel ? channel - 1 : 0,
                           .shown_channels = channel ? 1 : channels,
                           .size = size,
                           .bins = size / 2 + 1};
    self->samples = calloc(size * self->shown_channels, sizeof *self->samples);
    self->latest = calloc(self->bins, sizeof *self->latest);
    self->average = calloc((1 + STRIP_MOST_AGE) * self->bins, sizeof *self->average);
    if (self->transform && self->samples && self->latest && self->average)
        return self;
    strip_destroy(self);
    return NULL;
}

static void take_spectrum(tuning_strip *self)
{
    for (size_t bin = 0; bin < self->bins; bin++)
        self->average[bin] *= 1 - NEW_WEIGHT;
    for (unsigned c = 0; c < self->shown_channels; c++) {
        spectrum_power(self->transform, self->samples + c * self->size, self->latest);
        for (size_t bin = 0; bin < self->bins; bin++)
            if (isfinite(self->latest[bin]))
                self->average[bin] += NEW_WEIGHT * self->latest[bin];
    }
    self->since_snapshot_s += 1 / self->bin_hz;
    if (self->since_snapshot_s >= AGE_STEP_S) {
        self->since_snapshot_s -= AGE_STEP_S;
        memmove(self->average + self->bins, self->average,
                STRIP_MOST_AGE * self->bins * sizeof *self->average);
    }
}

void strip_push(tuning_strip *self, const float *frames, size_t frame_count)
{
    for (size_t i = 0; i < frame_count; i++, frames += self->channels) {
        for (unsigned c = 0; c < self->shown_channels; c++)
            self->samples[c * self->size + self->filled] = frames[self->first_channel + c];
        self->filled = (self->filled + 1) % self->size;
        if (self->filled == 0)
            take_spectrum(self);
    }
}

static double band_db(const tuning_strip *self, size_t age, double low_hz, double high_hz)
{
    double most = SILENCE;
    for (long bin = lround(low_hz / self->bin_hz); bin <= lround(high_hz / self->bin_hz); bin++)
        if (bin >= 0 && (size_t)bin < self->bins)
            most = fmax(most, self->average[age * self->bins + (size_t)bin]);
    return power_to_db(most);
}

void strip_heights(const tuning_strip *self, size_t age, double low_hz, double high_hz,
                   double *heights, size_t count)
{
    const double band_hz = (high_hz - low_hz) / (double)count;
    double least_db = INFINITY;
    double most_db = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        heights[i] =
            band_db(self, age, low_hz + (double)i * band_hz, low_hz + (double)(i + 1) * band_hz);
        least_db = fmin(least_db, heights[i]);
        most_db = fmax(most_db, heights[i]);
    }
    /* The bottom of the scale is the noise floor, or RANGE_DB below a stronger signal. */
    const double bottom_db = fmax(least_db, most_db - RANGE_DB);
    for (size_t i = 0; i < count; i++)
        heights[i] = clamp((heights[i] - bottom_db) / RANGE_DB, 0, 1);
}

void strip_destroy(tuning_strip *self)
{
    if (!self)
        return;
    spectrum_destroy(self->transform);
    free(self->samples);
    free(self->latest);
    free(self->average);
    free(self);
}
