#include "measure/lookout.h"

#include <stdlib.h>

#include "base/limits.h"
#include "dsp/phasor.h"
#include "dsp/planner.h"
#include "measure/lines.h"
#include "rx/common/settings.h"

/* Places a tone well within the reach of a receiver's AFC. */
#define WIDEST_BIN_HZ 24.0
#define LOOK_EVERY_S 0.25
/* With this many windows averaged, noise never rises CLEAR_OF_NOISE times above its median. */
enum { LEAST_WINDOWS = 6 };
#define CLEAR_OF_NOISE 6.0
/* The noise under a tone is judged from what lies this near. */
#define SURROUNDINGS_HZ 2000.0
/* A tone is the top of its own keying sidebands, which at the usual speeds lie this near. */
#define SIDEBANDS_HZ 60.0
/* A key click or a harmonic is further down than this, and the other tone is not. */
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
    float *power; /* summed; the negative frequencies follow the positive */
    power_spectrum folded;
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
    self->folded = (power_spectrum){.power = calloc(size / 2, sizeof(float)),
                                    .bins = size / 2,
                                    .bin_hz = config->rate_hz / (double)size};
    if (self->in && self->out && self->window && self->power && self->folded.power)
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
            const float *frame = frames + i * self->channels + self->first_channel;
            self->in[self->phase + i] =
                self->window[self->phase + i] * phasor(frame[0], self->has_pair ? frame[1] : 0);
        }
        self->phase = (self->phase + count) % self->period;
        if (is_open && self->phase == self->size)
            add_window(self);
        frames += count * self->channels;
        frame_count -= count;
    }
}

static bool is_tone(const power_spectrum *folded, size_t bin)
{
    const double hz = (double)bin * folded->bin_hz;
    const size_t reach = (size_t)(SIDEBANDS_HZ / folded->bin_hz);
    for (size_t other = bin - min_size(bin, reach); other <= bin + reach && other < folded->bins;
         other++)
        if (folded->power[other] > folded->power[bin])
            return false;
    return folded->power[bin] >
           CLEAR_OF_NOISE * lines_floor(folded, hz - SURROUNDINGS_HZ, hz + SURROUNDINGS_HZ);
}

/* The bin of the strongest tone in a range, other than bin `but`; 0 if there is none. */
static size_t strongest_tone(const power_spectrum *folded, double low_hz, double high_hz,
                             size_t but)
{
    size_t best = 0;
    const size_t end = (size_t)fmin(high_hz / folded->bin_hz, (double)folded->bins);
    for (size_t bin = (size_t)fmax(low_hz / folded->bin_hz, 1); bin < end; bin++)
        if (bin != but && (!best || folded->power[bin] > folded->power[best]) &&
            is_tone(folded, bin))
            best = bin;
    return best;
}

static bool is_one_sided(const lookout *self, size_t bin)
{
    const float above = self->power[bin];
    const float below = self->power[self->size - bin];
    return fmaxf(above, below) > CLEAR_OF_NOISE * fminf(above, below);
}

lookout_view lookout_report(lookout *self)
{
    lookout_view view = {0};
    power_spectrum *folded = &self->folded;
    for (size_t bin = 1; bin < folded->bins; bin++)
        folded->power[bin] = self->power[bin] + self->power[self->size - bin];
    /* Bisection for a floor would not end on a sum that has overflowed. */
    if (self->windows < LEAST_WINDOWS || !isfinite(lines_peak(folded, 0, INFINITY)))
        return view;
    const size_t strongest = strongest_tone(folded, self->searched_from_hz, INFINITY, 0);
    view.looks_like_iq = self->may_be_iq && strongest && is_one_sided(self, strongest);

    const size_t mark = strongest_tone(folded, self->searched_to_hz, INFINITY, 0);
    if (!mark || folded->power[mark] < COMPARABLE_SHARE * folded->power[strongest])
        return view;
    const double mark_hz = (double)mark * folded->bin_hz;
    const size_t space =
        strongest_tone(folded, mark_hz - MAX_SHIFT_HZ, mark_hz + MAX_SHIFT_HZ, mark);
    if (space && folded->power[space] > COMPARABLE_SHARE * folded->power[mark]) {
        view.mark_hz = mark_hz;
        view.space_hz = (double)space * folded->bin_hz;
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
    free(self->folded.power);
    free(self);
}
