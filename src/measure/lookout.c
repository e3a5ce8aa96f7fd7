#include "measure/lookout.h"

#include <stdlib.h>

#include "base/limits.h"
#include "dsp/phasor.h"
#include "dsp/planner.h"
#include "rx/acquire/candidates.h"

/* Bins this narrow place a tone well within the reach of a receiver's AFC. */
#define WIDEST_BIN_HZ 24.0
#define LOOK_EVERY_S 0.25
/* Averaged over this many windows, noise never makes a line ONE_SIDED_RATIO times its image. */
enum { MIN_WINDOWS = 6 };
#define ONE_SIDED_RATIO 6.0F
/* The other tone lies beyond the keying sidebands of the first, at the usual speeds. */
#define SIDEBANDS_HZ 60.0
/* The two tones of a signal are within this ratio. A key click or a harmonic is further down. */
#define COMPARABLE_SHARE 0.125

struct lookout {
    double searched_from_hz, searched_to_hz;
    size_t channels, first_channel;
    bool has_pair, may_be_iq;
    size_t size, period, phase; /* in frames: a window opens each period */
    uint64_t windows;
    float complex *in, *out;
    fftwf_plan plan;
    float *window;
    float *power;  /* summed; the negative frequencies follow the positive */
    float *folded; /* the power at each frequency plus that at its negative */
    double bin_hz;
};

lookout *lookout_create(const rtty_receiver_config *config)
{
    lookout *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    const settings untold = {.told = RTTY_SIGNAL_DEFAULTS, .config = RTTY_RECEIVER_CONFIG_DEFAULTS};
    self->searched_from_hz = settings_bottom_hz(&untold);
    self->searched_to_hz = settings_top_hz(&untold);
    self->channels = config->channels;
    self->first_channel = config->channel ? config->channel - 1 : 0;
    self->has_pair = config->channels >= 2 && config->channel == 0;
    self->may_be_iq = self->has_pair && config->channels == 2 && !config->diversity;
    size_t size = 2;
    while (config->rate_hz / (double)size > WIDEST_BIN_HZ)
        size *= 2;
    self->size = size;
    self->period = (size_t)(LOOK_EVERY_S * config->rate_hz);
    self->in = fftwf_alloc_complex(size);
    self->out = fftwf_alloc_complex(size);
    self->window = malloc(size * sizeof *self->window);
    self->power = calloc(size, sizeof *self->power);
    self->folded = calloc(size / 2, sizeof *self->folded);
    self->bin_hz = config->rate_hz / (double)size;
    if (self->in && self->out && self->window && self->power && self->folded)
        self->plan = plan_forward(size, self->in, self->out);
    if (!self->plan) {
        lookout_destroy(self);
        return NULL;
    }
    for (size_t i = 0; i < size; i++)
        self->window[i] = (1 - crealf(turned((double)i / (double)size))) / (float)size;
    return self;
}

static void add_window(lookout *self)
{
    fftwf_execute(self->plan);
    /* One sample that is not a number spoils every bin. */
    if (!isfinite(power_of(self->out[0])))
        return;
    for (size_t bin = 0; bin < self->size; bin++)
        self->power[bin] += power_of(self->out[bin]);
    self->windows++;
}

void lookout_push(lookout *self, const float *frames, size_t frame_count)
{
    while (frame_count > 0) {
        const bool is_open = self->phase < self->size;
        const size_t count =
            min_size(frame_count, (is_open ? self->size : self->period) - self->phase);
        for (size_t i = 0; is_open && i < count; i++) {
            const float *pair = frames + i * self->channels + self->first_channel;
            self->in[self->phase + i] =
                self->window[self->phase + i] * phasor(pair[0], self->has_pair ? pair[1] : 0);
        }
        self->phase = (self->phase + count) % self->period;
        if (is_open && self->phase == self->size)
            add_window(self);
        frames += count * self->channels;
        frame_count -= count;
    }
}

static bool is_one_sided(const lookout *self, double hz)
{
    const size_t bin = (size_t)lround(hz / self->bin_hz);
    const float above = self->power[bin];
    const float below = self->power[self->size - bin];
    return fmaxf(above, below) > ONE_SIDED_RATIO * fminf(above, below);
}

/* The strongest of the peaks that lie in a range, and are not too near to `avoided_hz`; or NULL. */
static const peak *strongest_in(const peak *peaks, size_t count, double low_hz, double high_hz,
                                double avoided_hz)
{
    for (const peak *each = peaks; each < peaks + count; each++)
        if (each->hz > low_hz && each->hz < high_hz && fabs(each->hz - avoided_hz) > SIDEBANDS_HZ)
            return each;
    return NULL;
}

lookout_view lookout_report(lookout *self)
{
    lookout_view view = {0};
    if (self->windows < MIN_WINDOWS)
        return view;
    for (size_t bin = 1; bin < self->size / 2; bin++)
        self->folded[bin] = self->power[bin] + self->power[self->size - bin];
    const mean_spectrum heard = {self->folded, self->size / 2, 0, self->bin_hz,
                                 1 / sqrt((double)self->windows)};
    peak peaks[MAX_PEAKS];
    const size_t count = peaks_find(&heard, self->searched_from_hz, INFINITY, peaks, MAX_PEAKS);
    view.looks_like_iq = self->may_be_iq && count > 0 && is_one_sided(self, peaks->hz);

    const peak *mark = strongest_in(peaks, count, self->searched_to_hz, INFINITY, 0);
    if (!mark || mark->power < COMPARABLE_SHARE * peaks->power)
        return view;
    const peak *space =
        strongest_in(peaks, count, mark->hz - MAX_SHIFT_HZ, mark->hz + MAX_SHIFT_HZ, mark->hz);
    if (space && space->power > COMPARABLE_SHARE * mark->power) {
        view.mark_hz = mark->hz;
        view.space_hz = space->hz;
    }
    return view;
}

void lookout_destroy(lookout *self)
{
    if (!self)
        return;
    plan_destroy(self->plan);
    fftwf_free(self->in);
    fftwf_free(self->out);
    free(self->window);
    free(self->power);
    free(self->folded);
    free(self);
}
