#include "band/activity.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/vector.h"
#include "rx/acquire/backoff.h"
#include "rx/common/peaks.h"

/* Averaging for this long lifts the weakest signal clear of the noise, yet suits a short over. */
#define AVERAGE_S 1.0
/* Keeps the mean of silence clear of denormal numbers, which are slow. */
#define FAINTEST_POWER 1e-30F
/* The standard deviation of noise in the mean of three bins, as a share of its power. */
#define NOISE_SIGMA 0.13
/* Keying moves a tone's peak about within this many bins each way. */
enum { TONE_REACH = 3 };

/* A peak never rests so long that what was sent meanwhile could no longer be replayed. */
#define LONGEST_REST_S 7.0
/* A peak that has grown by this ratio since it was refused is something new. */
#define RISEN_RATIO 4.0F

/* The trials that have failed at one bin. Times are in frames. */
typedef struct {
    int64_t first_tried, due;
    float refused_power;
} bin_history;

struct activity {
    const band_spectra *spectra;
    double low_hz, high_hz; /* between which there may be peaks */
    float *mean;
    float *level; /* the mean of three bins, which is about a keyed tone's width */
    bin_history *histories;
    peak *found;
    band_peak *peaks; /* those of them that are not claimed */
};

/* The nearest bin that has TONE_REACH others on each side. */
static size_t bin_at(const activity *self, double hz)
{
    const double bins = (double)self->spectra->bins;
    return (size_t)clamp(round(hz / self->spectra->bin_hz + bins / 2), TONE_REACH,
                         bins - 1 - TONE_REACH);
}

static int64_t frames_in(const activity *self, double seconds)
{
    return llround(seconds / self->spectra->hop_s);
}

activity *activity_create(const band_spectra *spectra, double low_hz, double high_hz)
{
    activity *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->spectra = spectra;
    self->low_hz = low_hz;
    self->high_hz = high_hz;
    self->mean = calloc(spectra->bins, sizeof *self->mean);
    self->level = calloc(spectra->bins, sizeof *self->level);
    self->histories = calloc(spectra->bins, sizeof *self->histories);
    self->found = calloc(spectra->bins / 2, sizeof *self->found);
    self->peaks = calloc(spectra->bins / 2, sizeof *self->peaks);
    if (self->mean && self->level && self->histories && self->found && self->peaks)
        return self;
    activity_destroy(self);
    return NULL;
}

void activity_destroy(activity *self)
{
    if (!self)
        return;
    free(self->mean);
    free(self->level);
    free(self->histories);
    free(self->found);
    free(self->peaks);
    free(self);
}

VECTORISED static void move_mean(float *restrict mean, const float *restrict power, size_t count,
                                 float share)
{
    for (size_t i = 0; i < count; i++)
        mean[i] += share * (power[i] + FAINTEST_POWER - mean[i]);
}

void activity_add(activity *self)
{
    const band_spectra *spectra = self->spectra;
    move_mean(self->mean, spectra->power, spectra->bins,
              (float)fmax(spectra->hop_s / AVERAGE_S, 1 / (double)spectra->end));
}

static band_peak with_history(const activity *self, peak found)
{
    const band_spectra *spectra = self->spectra;
    const size_t bin = bin_at(self, found.hz);
    const bin_history *past = &self->histories[bin];
    const bool is_new = self->level[bin] > RISEN_RATIO * past->refused_power ||
                        spectra->end > past->due + frames_in(self, LONGEST_REST_S);
    return (band_peak){.hz = found.hz,
                       .power = self->level[bin],
                       .tried_s =
                           is_new ? 0 : (double)(spectra->end - past->first_tried) * spectra->hop_s,
                       .is_due = is_new || spectra->end >= past->due};
}

const band_peak *activity_peaks(activity *self, const roster *on_air, size_t *count)
{
    const band_spectra *spectra = self->spectra;
    const float *mean = self->mean;
    for (size_t i = 1; i + 1 < spectra->bins; i++)
        self->level[i] = (mean[i - 1] + mean[i] + mean[i + 1]) / 3;
    const mean_spectrum heard = {self->level, spectra->bins,
                                 -spectra->bin_hz * (double)spectra->bins / 2, spectra->bin_hz,
                                 NOISE_SIGMA};
    const size_t found =
        peaks_find(&heard, self->low_hz, self->high_hz, self->found, spectra->bins / 2);
    *count = 0;
    for (const peak *each = self->found; each < self->found + found; each++)
        if (!roster_is_claimed(on_air, each->hz))
            self->peaks[(*count)++] = with_history(self, *each);
    return self->peaks;
}

static float power_near(const activity *self, double hz)
{
    const float *near = self->mean + bin_at(self, hz);
    float most = 0;
    for (int i = 1 - TONE_REACH; i < TONE_REACH; i++)
        most = larger(most, (near[i - 1] + near[i] + near[i + 1]) / 3);
    return most;
}

double activity_power(const activity *self, const rtty_signal *signal)
{
    return larger(power_near(self, signal->mark_hz), power_near(self, signal->space_hz));
}

void activity_refuse(activity *self, const band_peak *tried)
{
    const int64_t now = self->spectra->end;
    bin_history *near = self->histories + bin_at(self, tried->hz);
    for (int i = -TONE_REACH; i <= TONE_REACH; i++) {
        near[i].first_tried = now - frames_in(self, tried->tried_s);
        near[i].due = now + frames_in(self, backoff_s(tried->tried_s, LONGEST_REST_S));
        near[i].refused_power = (float)tried->power;
    }
}
