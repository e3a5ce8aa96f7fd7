#include "cw/tape/waterfall.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "cw/timing.h"
#include "dsp/decimator.h"
#include "dsp/spectrum.h"
#include "dsp/vector.h"

#define TOP_HZ 4000.0
#define WIDEST_BIN_HZ 24.0  /* a tone between two bins then loses under half a decibel */
#define LOUDEST_SAMPLE 1e6F /* float audio may be scaled as integers are; more would overflow */
/* Audio is decimated no lower: that would need a longer filter, but no smaller a transform. */
#define WORKING_RATE_HZ 11025.0

enum { PIECE_FRAMES = 2048 };

typedef struct {
    decimator *decimator;
    float *audio; /* at the working rate, from the start of the next window */
} input_channel;

struct waterfall {
    void (*on_row)(void *context);
    void *context;
    double rate_hz; /* after decimation */
    double bin_hz;
    unsigned stride, first_channel, channel_count;
    size_t window, hop, bins;

    spectrum *transform;
    float *power;
    size_t filled; /* of each channel's audio */

    float *rows;
    int64_t made, present;  /* how many rows there have been, and the number of the present one */
    double *sums, *squares; /* by bin, over the rows within reach */
    int summed;

    input_channel channels[];
};

static float *row_at(const waterfall *self, int64_t row)
{
    return self->rows + (size_t)(row % WATERFALL_ROWS) * self->bins;
}

VECTORISED static void add_to_sums(waterfall *self, int64_t row, int sign)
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
VECTORISED static void transform_window(waterfall *self, size_t start, float *row)
{
    memset(row, 0, self->bins * sizeof *row);
    for (unsigned channel = 0; channel < self->channel_count; channel++) {
        spectrum_power(self->transform, self->channels[channel].audio + start, self->power);
        for (size_t bin = 0; bin < self->bins; bin++)
            row[bin] += self->power[bin];
    }
    for (size_t bin = 0; bin < self->bins; bin++)
        row[bin] = sqrtf(row[bin]);
}

static void make_rows(waterfall *self)
{
    size_t start = 0;
    for (; start + self->window <= self->filled; start += self->hop) {
        transform_window(self, start, row_at(self, self->made));
        add_to_sums(self, self->made++, 1);
        move_present(self);
    }
    self->filled -= start;
    for (unsigned channel = 0; start > 0 && channel < self->channel_count; channel++) {
        float *audio = self->channels[channel].audio;
        memmove(audio, audio + start, self->filled * sizeof *audio);
    }
}

/* What is too loud, or not a number, becomes silence. */
VECTORISED static void copy_valid_samples(const float *from, size_t stride, size_t count, float *to)
{
    for (size_t i = 0; i < count; i++)
        to[i] = fabsf(from[i * stride]) < LOUDEST_SAMPLE ? from[i * stride] : 0;
}

void waterfall_push(waterfall *self, const float *frames, size_t frame_count)
{
    for (size_t done = 0; done < frame_count; done += PIECE_FRAMES) {
        const size_t count = min_size(PIECE_FRAMES, frame_count - done);
        const float *first = frames + done * self->stride + self->first_channel;
        size_t added = 0;
        for (unsigned channel = 0; channel < self->channel_count; channel++) {
            const input_channel *each = &self->channels[channel];
            float samples[PIECE_FRAMES];
            copy_valid_samples(first + channel, self->stride, count, samples);
            added = decimator_run(each->decimator, samples, count, each->audio + self->filled);
        }
        self->filled += added;
        make_rows(self);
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

row_span waterfall_span(const waterfall *self, int before, int after)
{
    const int64_t oldest = later(0, self->made - WATERFALL_ROWS);
    return (row_span){(int)later(-before, oldest - self->present),
                      (int)earlier(after, self->made - 1 - self->present)};
}

size_t waterfall_column(const waterfall *self, size_t bin, row_span rows, int step,
                        float *amplitudes)
{
    size_t count = 0;
    int place = (int)((self->present + rows.first) % WATERFALL_ROWS);
    for (int row = rows.first; row <= rows.last; row += step, place += step)
        amplitudes[count++] =
            self->rows[(size_t)(place < WATERFALL_ROWS ? place : place - WATERFALL_ROWS) *
                           self->bins +
                       bin];
    return count;
}

const float *waterfall_present_row(const waterfall *self)
{
    return row_at(self, self->present);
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
    const double share = 1.0 / self->summed;
    const double mean = share * self->sums[bin];
    return greater(0, share * self->squares[bin] - mean * mean);
}

bool waterfall_is_peak(const waterfall *self, size_t bin)
{
    return waterfall_variance(self, bin) >=
           fmax(waterfall_variance(self, bin - 1), waterfall_variance(self, bin + 1));
}

size_t waterfall_most_varied(const waterfall *self, size_t lowest, size_t highest)
{
    size_t best = (lowest + highest) / 2;
    double most = 0;
    for (size_t bin = lowest; bin <= highest; bin++) {
        const double variance = waterfall_variance(self, bin);
        if (variance > most && waterfall_is_peak(self, bin)) {
            most = variance;
            best = bin;
        }
    }
    return best;
}

static bool open_channels(waterfall *self, double input_rate_hz, size_t factor)
{
    for (unsigned channel = 0; channel < self->channel_count; channel++) {
        input_channel *each = &self->channels[channel];
        each->decimator = decimator_create(input_rate_hz, factor, TOP_HZ, TOP_HZ);
        each->audio = calloc(self->window + PIECE_FRAMES, sizeof *each->audio);
        if (!each->decimator || !each->audio)
            return false;
    }
    return true;
}

waterfall *waterfall_create(const rtty_tape_config *config, void (*on_row)(void *context),
                            void *context)
{
    const unsigned channel_count = config->channel ? 1 : config->channels;
    waterfall *self = calloc(1, sizeof *self + channel_count * sizeof *self->channels);
    if (!self)
        return NULL;
    const size_t factor = (size_t)fmax(1, config->rate_hz / WORKING_RATE_HZ);
    const double rate_hz = config->rate_hz / (double)factor;
    size_t points = 2;
    while (rate_hz / (double)points > WIDEST_BIN_HZ)
        points *= 2;
    *self = (waterfall){.on_row = on_row,
                        .context = context,
                        .rate_hz = rate_hz,
                        .bin_hz = rate_hz / (double)points,
                        .stride = config->channels,
                        .first_channel = config->channel ? config->channel - 1 : 0,
                        .channel_count = channel_count,
                        .window = (size_t)lround(WATERFALL_WINDOW_S * rate_hz),
                        .hop = (size_t)lround(WATERFALL_ROW_S * rate_hz),
                        .present = -WATERFALL_REACH - 1};
    self->bins = min_size(points / 2, (size_t)(TOP_HZ / self->bin_hz));
    self->transform = spectrum_create_padded(self->window, points);
    self->power = calloc(points / 2 + 1, sizeof *self->power);
    self->rows = calloc(WATERFALL_ROWS * self->bins, sizeof *self->rows);
    self->sums = calloc(self->bins, sizeof *self->sums);
    self->squares = calloc(self->bins, sizeof *self->squares);
    if (self->transform && self->power && self->rows && self->sums && self->squares &&
        open_channels(self, config->rate_hz, factor))
        return self;
    waterfall_destroy(self);
    return NULL;
}

void waterfall_destroy(waterfall *self)
{
    if (!self)
        return;
    for (unsigned channel = 0; channel < self->channel_count; channel++) {
        decimator_destroy(self->channels[channel].decimator);
        free(self->channels[channel].audio);
    }
    spectrum_destroy(self->transform);
    free(self->power);
    free(self->rows);
    free(self->sums);
    free(self->squares);
    free(self);
}
