#include "cw/tape/waterfall.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "cw/timing.h"
#include "dsp/spectrum.h"

#define TOP_HZ 4000.0
#define WIDEST_BIN_HZ 24.0  /* a tone between two bins then loses under half a decibel */
#define LOUDEST_SAMPLE 1e6F /* float audio may be scaled as integers are; more would overflow */

struct waterfall {
    void (*on_row)(void *context);
    void *context;
    double rate_hz, bin_hz;
    unsigned stride, first_channel, channels;
    size_t window, hop, bins;

    spectrum *transform;
    float *power;
    float *audio; /* a window's worth for each channel */
    size_t filled;

    float *rows;
    int64_t made, present;
    double *sums, *squares; /* by bin, over the rows within reach */
    int summed;
};

static float *row_at(const waterfall *self, int64_t row)
{
    return self->rows + (size_t)(row % WATERFALL_ROWS) * self->bins;
}

static void add_to_sums(waterfall *self, int64_t row, int sign)
{
    const float *amplitudes = row_at(self, row);
    for (size_t bin = 0; bin < self->bins; bin++) {
        const double amplitude = amplitudes[bin];
        self->sums[bin] += sign * amplitude;
        self->squares[bin] += sign * amplitude * amplitude;
    }
    self->summed += sign;
}

static void move_present(waterfall *self)
{
    if (++self->present > WATERFALL_REACH)
        add_to_sums(self, self->present - WATERFALL_REACH - 1, -1);
    if (self->present >= 0)
        self->on_row(self->context);
}

/* Channels add as powers, so that neither a dead side nor one in opposite phase does harm. */
static void make_row(waterfall *self)
{
    float *row = row_at(self, self->made);
    memset(row, 0, self->bins * sizeof *row);
    self->filled = self->window - self->hop;
    for (unsigned channel = 0; channel < self->channels; channel++) {
        float *audio = self->audio + channel * self->window;
        spectrum_power(self->transform, audio, self->power);
        for (size_t bin = 0; bin < self->bins; bin++)
            row[bin] += self->power[bin];
        memmove(audio, audio + self->hop, self->filled * sizeof *audio);
    }
    for (size_t bin = 0; bin < self->bins; bin++)
        row[bin] = sqrtf(row[bin]);
    add_to_sums(self, self->made++, 1);
    move_present(self);
}

void waterfall_push(waterfall *self, const float *frames, size_t frame_count)
{
    while (frame_count) {
        const size_t count = min_size(frame_count, self->window - self->filled);
        for (unsigned channel = 0; channel < self->channels; channel++) {
            const float *from = frames + self->first_channel + channel;
            float *to = self->audio + channel * self->window + self->filled;
            for (size_t i = 0; i < count; i++)
                to[i] = fabsf(from[i * self->stride]) < LOUDEST_SAMPLE ? from[i * self->stride] : 0;
        }
        frames += count * self->stride;
        frame_count -= count;
        if ((self->filled += count) == self->window)
            make_row(self);
    }
}

void waterfall_finish(waterfall *self)
{
    while (self->present + 1 < self->made)
        move_present(self);
}

int64_t waterfall_present_ns(const waterfall *self)
{
    const double middle = (double)self->present * (double)self->hop + (double)self->window / 2;
    return seconds_to_ns(middle / self->rate_hz);
}

void waterfall_span(const waterfall *self, int *first, int *last)
{
    *first = (int)(later(0, self->made - WATERFALL_ROWS) - self->present);
    *last = (int)(self->made - 1 - self->present);
}

const float *waterfall_row(const waterfall *self, int offset)
{
    return row_at(self, self->present + offset);
}

size_t waterfall_bins(const waterfall *self)
{
    return self->bins;
}

double waterfall_bin_hz(const waterfall *self)
{
    return self->bin_hz;
}

double waterfall_variance(const waterfall *self, size_t bin)
{
    const double mean = self->sums[bin] / self->summed;
    return fmax(0, self->squares[bin] / self->summed - mean * mean);
}

waterfall *waterfall_create(const rtty_tape_config *config, void (*on_row)(void *context),
                            void *context)
{
    waterfall *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    size_t points = 2;
    while (config->rate_hz / (double)points > WIDEST_BIN_HZ)
        points *= 2;
    *self = (waterfall){.on_row = on_row,
                        .context = context,
                        .rate_hz = config->rate_hz,
                        .bin_hz = config->rate_hz / (double)points,
                        .stride = config->channels,
                        .first_channel = config->channel ? config->channel - 1 : 0,
                        .channels = config->channel ? 1 : config->channels,
                        .window = (size_t)lround(WATERFALL_WINDOW_S * config->rate_hz),
                        .hop = (size_t)lround(WATERFALL_ROW_S * config->rate_hz),
                        .present = -WATERFALL_REACH - 1};
    self->bins = min_size(points / 2, (size_t)(TOP_HZ / self->bin_hz));
    self->transform = spectrum_create_padded(self->window, points);
    self->power = calloc(points / 2 + 1, sizeof *self->power);
    self->audio = calloc(self->channels * self->window, sizeof *self->audio);
    self->rows = calloc(WATERFALL_ROWS * self->bins, sizeof *self->rows);
    self->sums = calloc(self->bins, sizeof *self->sums);
    self->squares = calloc(self->bins, sizeof *self->squares);
    if (self->transform && self->power && self->audio && self->rows && self->sums && self->squares)
        return self;
    waterfall_destroy(self);
    return NULL;
}

void waterfall_destroy(waterfall *self)
{
    if (!self)
        return;
    spectrum_destroy(self->transform);
    free(self->power);
    free(self->audio);
    free(self->rows);
    free(self->sums);
    free(self->squares);
    free(self);
}
