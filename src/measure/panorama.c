#include "measure/panorama.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "dsp/vector.h"

/* The fine spectrum places a tone; the quick one is short enough to show the keying. */
#define FINE_BIN_HZ 6.0
#define QUICK_BIN_HZ 24.0
#define RECENT_SHARE 0.2F
enum { HOPS_PER_WINDOW = 4 };
/* Bounds the spectrogram of a wide band. No picture has this many rows. */
enum { MAX_BAND_ROWS = 1024 };

/* Allocates a spectrum with the same bins as `form`. */
static bool make_spectrum(power_spectrum *made, power_spectrum form)
{
    *made = form;
    made->power = calloc(form.bins, sizeof(float));
    return made->power;
}

static bool sliding_init(sliding_spectrum *self, double rate_hz, double widest_bin_hz)
{
    self->size = HOPS_PER_WINDOW;
    while (rate_hz / (double)self->size > widest_bin_hz)
        self->size *= 2;
    self->hop = self->size / HOPS_PER_WINDOW;
    self->transform = spectrum_create(self->size);
    self->one_side = calloc(self->size / 2 + 1, sizeof(float));
    const power_spectrum form = {.bins = self->size / 2 + 1,
                                 .bin_hz = rate_hz / (double)self->size};
    return make_spectrum(&self->latest, form) && self->transform && self->one_side;
}

/* Takes the next window, if the audio has reached its end. */
static bool slide(sliding_spectrum *self, const working_audio *audio)
{
    if (self->end > audio->side->end)
        return false;
    memset(self->latest.power, 0, self->latest.bins * sizeof(float));
    for (size_t side = 0; side < audio->count; side++) {
        spectrum_power(self->transform,
                       history_at(&audio->side[side], self->end - (int64_t)self->size),
                       self->one_side);
        for (size_t bin = 0; bin < self->latest.bins; bin++)
            self->latest.power[bin] += self->one_side[bin] / (float)audio->count;
    }
    self->end += (int64_t)self->hop;
    return true;
}

static void sliding_free(sliding_spectrum *self)
{
    spectrum_destroy(self->transform);
    free(self->one_side);
    free(self->latest.power);
}

static bool make_means(panorama *self, power_spectrum fine)
{
    self->columns = calloc(PANORAMA_COLUMNS * self->quick.latest.bins, sizeof(float));
    return self->columns && make_spectrum(&self->whole, fine) && make_spectrum(&self->recent, fine);
}

bool panorama_init(panorama *self, double rate_hz)
{
    *self = (panorama){.windows_per_column = 1, .windows_in_last = 1};
    if (!sliding_init(&self->fine, rate_hz, FINE_BIN_HZ) ||
        !sliding_init(&self->quick, rate_hz, QUICK_BIN_HZ))
        return false;
    /*
     * The first fine window lies wholly within the audio, since an abrupt start would widen a tone.
     * The first quick window is centred on 0 s, where the picture starts.
     */
    self->fine.end = (int64_t)self->fine.size;
    self->quick.end = (int64_t)self->quick.size / 2;
    return make_means(self, self->fine.latest);
}

static size_t bins_per_row(const band_spectra *band)
{
    return (band->bins + MAX_BAND_ROWS - 1) / MAX_BAND_ROWS;
}

bool panorama_init_band(panorama *self, const band_spectra *band)
{
    *self = (panorama){.windows_per_column = 1, .windows_in_last = 1};
    const power_spectrum fine = {.bins = band->bins,
                                 .bin_hz = band->bin_hz,
                                 .first_hz = -(double)band->bins / 2 * band->bin_hz};
    const size_t pooled = bins_per_row(band);
    const double row_hz = (double)pooled * band->bin_hz;
    const power_spectrum rows = {.bins = (band->bins + pooled - 1) / pooled,
                                 .bin_hz = row_hz,
                                 .first_hz = fine.first_hz + (row_hz - band->bin_hz) / 2};
    return make_spectrum(&self->quick.latest, rows) && make_means(self, fine);
}

static void blend(float *mean, const float *latest, size_t bins, float share)
{
    const float least = 1e-25F; /* keeps a decaying mean out of the slow denormal numbers */
    for (size_t bin = 0; bin < bins; bin++)
        mean[bin] += share * (latest[bin] + least - mean[bin]);
}

static void add_to_means(panorama *self, const float *power)
{
    blend(self->whole.power, power, self->whole.bins, 1 / (float)++self->fine_count);
    blend(self->recent.power, power, self->recent.bins, RECENT_SHARE);
}

static void merge_columns(panorama *self)
{
    const size_t bins = self->quick.latest.bins;
    self->column_count /= 2;
    self->windows_per_column *= 2;
    for (size_t column = 0; column < self->column_count; column++) {
        const float *pair = self->columns + 2 * column * bins;
        for (size_t bin = 0; bin < bins; bin++)
            self->columns[column * bins + bin] = (pair[bin] + pair[bins + bin]) / 2;
    }
}

static void add_to_spectrogram(panorama *self)
{
    if (self->windows_in_last == self->windows_per_column) {
        if (self->column_count == PANORAMA_COLUMNS)
            merge_columns(self);
        self->column_count++;
        self->windows_in_last = 0;
    }
    const power_spectrum *latest = &self->quick.latest;
    float *column = self->columns + (self->column_count - 1) * latest->bins;
    if (self->windows_in_last == 0)
        memset(column, 0, latest->bins * sizeof *column);
    blend(column, latest->power, latest->bins, 1 / (float)++self->windows_in_last);
}

void panorama_follow(panorama *self, const working_audio *audio)
{
    while (slide(&self->fine, audio))
        add_to_means(self, self->fine.latest.power);
    while (slide(&self->quick, audio))
        add_to_spectrogram(self);
}

void panorama_follow_band(panorama *self, const band_spectra *band)
{
    add_to_means(self, band->power);
    /* A row shows its strongest bin, since a mean would bury a narrow signal in a wide band. */
    const size_t pooled = bins_per_row(band);
    for (size_t row = 0; row < self->quick.latest.bins; row++) {
        float peak = 0;
        for (size_t bin = row * pooled; bin < min_size((row + 1) * pooled, band->bins); bin++)
            peak = larger(peak, band->power[bin]);
        self->quick.latest.power[row] = peak;
    }
    add_to_spectrogram(self);
}

power_spectrum panorama_column(const panorama *self, double share)
{
    const double count = (double)self->column_count;
    power_spectrum column = self->quick.latest;
    column.power =
        self->columns + (size_t)clamp(share * count, 0, fmax(count - 1, 0)) * column.bins;
    return column;
}

void panorama_free(panorama *self)
{
    sliding_free(&self->fine);
    sliding_free(&self->quick);
    free(self->whole.power);
    free(self->recent.power);
    free(self->columns);
}
