#include "band/activity.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/vector.h"

/* Enough to lift the weakest signal clear of the noise, and no longer than a short over. */
#define AVERAGE_S 1.0
/* Keeps the mean of silence clear of denormal numbers, which are slow. */
#define FAINTEST_POWER 1e-30F
/* 100 dB below the strongest peak there is only rounding. */
#define DEEPEST_PEAK 1e-10
/* A peak is this many times as high as its valleys. Noise does that in a few bins of a million. */
#define PROMINENCE 2.2F
/* A valley lies within 500 Hz, which clears the hump of the fastest keying. */
enum { VALLEY_REACH = 32 };
/* Keying moves a tone's peak about within this many bins each way. */
enum { TONE_REACH = 3 };

/* A peak that has been refused rests for this share of the time since its first trial... */
#define RESTING_SHARE 0.7
/* ...but not so long that what was sent meanwhile could no longer be replayed. */
#define LONGEST_REST_S 7.0
/* A peak that has grown by this ratio since it was refused is something new. */
#define RISEN_RATIO 4.0F

/* Times are in frames. */
typedef struct {
    int64_t first_tried, due, claimed;
    float refused_power;
} bin_record;

struct activity {
    const band_spectra *spectra;
    size_t low, high; /* the bins that may be peaks */
    float *mean;
    float *level; /* the mean of three bins, which is about a keyed tone's width */
    bin_record *records;
    band_peak *peaks;
};

/* The nearest that has room for a tone around it. */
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
    self->low = bin_at(self, low_hz);
    self->high = bin_at(self, high_hz);
    self->mean = calloc(spectra->bins, sizeof *self->mean);
    self->level = calloc(spectra->bins, sizeof *self->level);
    self->records = calloc(spectra->bins, sizeof *self->records);
    self->peaks = calloc(spectra->bins / 2, sizeof *self->peaks);
    if (self->mean && self->level && self->records && self->peaks)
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
    free(self->records);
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

/* The lowest level on one side, before there is a higher one. */
static float valley(const activity *self, size_t bin, ptrdiff_t direction)
{
    const float *top = self->level + bin;
    const ptrdiff_t reach =
        (ptrdiff_t)min_size(VALLEY_REACH, direction < 0 ? bin - 1 : self->spectra->bins - 2 - bin);
    float lowest = *top;
    for (ptrdiff_t i = 1; i <= reach && top[direction * i] <= *top; i++)
        lowest = smaller(lowest, top[direction * i]);
    return lowest;
}

/* Prominence needs no noise floor, and is not misled by a slope or by a strong signal's skirts. */
static bool is_peak(const activity *self, size_t bin)
{
    const float *top = self->level + bin;
    return top[0] > top[-1] && *top > PROMINENCE * valley(self, bin, 1) &&
           *top > PROMINENCE * valley(self, bin, -1);
}

static band_peak peak_at(const activity *self, size_t bin)
{
    const band_spectra *spectra = self->spectra;
    const bin_record *record = &self->records[bin];
    const bool is_new = self->level[bin] > RISEN_RATIO * record->refused_power ||
                        spectra->end > record->due + frames_in(self, LONGEST_REST_S);
    return (band_peak){
        .hz = ((double)bin - (double)spectra->bins / 2) * spectra->bin_hz,
        .power = self->level[bin],
        .tried_s = is_new ? 0 : (double)(spectra->end - record->first_tried) * spectra->hop_s,
        .is_due = is_new || spectra->end >= record->due};
}

static int strongest_first(const void *a, const void *b)
{
    const band_peak *one = a;
    const band_peak *other = b;
    if (one->power != other->power)
        return one->power > other->power ? -1 : 1;
    return (one->hz > other->hz) - (one->hz < other->hz);
}

const band_peak *activity_peaks(activity *self, size_t *count)
{
    const float *mean = self->mean;
    float highest = 0;
    for (size_t i = 1; i + 1 < self->spectra->bins; i++) {
        self->level[i] = (mean[i - 1] + mean[i] + mean[i + 1]) / 3;
        highest = larger(highest, self->level[i]);
    }
    *count = 0;
    for (size_t bin = self->low; bin <= self->high; bin++)
        if (is_peak(self, bin) && self->level[bin] > DEEPEST_PEAK * highest &&
            self->spectra->end > self->records[bin].claimed)
            self->peaks[(*count)++] = peak_at(self, bin);
    qsort(self->peaks, *count, sizeof *self->peaks, strongest_first);
    return self->peaks;
}

double activity_power(const activity *self, double hz)
{
    const float *near = self->mean + bin_at(self, hz);
    float most = 0;
    for (int i = 1 - TONE_REACH; i < TONE_REACH; i++)
        most = larger(most, (near[i - 1] + near[i] + near[i + 1]) / 3);
    return most;
}

void activity_refuse(activity *self, const band_peak *tried)
{
    const int64_t now = self->spectra->end;
    bin_record *near = self->records + bin_at(self, tried->hz);
    for (int i = -TONE_REACH; i <= TONE_REACH; i++) {
        near[i].first_tried = now - frames_in(self, tried->tried_s);
        near[i].due = now + frames_in(self, fmin(RESTING_SHARE * tried->tried_s, LONGEST_REST_S));
        near[i].refused_power = (float)tried->power;
    }
}

void activity_claim(activity *self, double hz)
{
    bin_record *near = self->records + bin_at(self, hz);
    for (int i = -TONE_REACH; i <= TONE_REACH; i++)
        near[i].claimed = self->spectra->end;
}
