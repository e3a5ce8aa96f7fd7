#include "rx/cancel/separator.h"

#include "dsp/phasor.h"
#include "dsp/tuner.h"
#include "rx/cancel/clock_search.h"
#include "rx/cancel/joint_search.h"
#include "rx/cancel/refit.h"
#include "rx/cancel/smoother.h"
#include "rx/cancel/vetting.h"

/* The band reaches this far past the furthest tone, which holds its main sidebands. */
#define SIDEBAND_BAUDS 1.5
#define SKIRT_HZ 100.0
/* Among the many clocks that are tried, noise alone gives one that stands out nearly this far. */
#define MIN_CLOCK_SIGMAS 4.0
/* Noise is measured within this many units of each sample, as other senders come and go. */
#define NOISE_UNITS 12.0
/* No rebuilt signal is trusted to be truer than this share of its power. */
#define MODEL_ERROR 0.003F

/* Each new sender is followed by this many rounds of deciding and learning. */
enum { ROUNDS = 3 };
struct separator {
    tuner band;
    mixture mix;
    source kept[MAX_SOURCES]; /* as they were before the newest was tried */
    clock_search *clocks;
    joint_search *search;
    smoother *smoother;
    refit fitter;
    double scratch[MAX_SAMPLES + 1];
};

separator *separator_create(double rate_hz)
{
    separator *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->clocks = clock_search_create();
    self->search = joint_search_create();
    self->smoother = smoother_create();
    if (self->clocks && self->search && self->smoother &&
        tuner_init(&self->band, rate_hz, SKIRT_HZ))
        return self;
    separator_destroy(self);
    return NULL;
}

void separator_destroy(separator *self)
{
    if (!self)
        return;
    tuner_free(&self->band);
    clock_search_destroy(self->clocks);
    joint_search_destroy(self->search);
    smoother_destroy(self->smoother);
    free_aligned(self);
}

/*
 * The decimation from the audio to the mixture. The mixture's band fills its sample rate, so its
 * noise is white.
 */
static double stride_for(const separator *self, const sender_prior *prior)
{
    const double width_hz = fabs(prior->tone_hz[MARK_TONE] - prior->tone_hz[SPACE_TONE]) +
                            2 * (prior->reach_hz + SIDEBAND_BAUDS * prior->baud);
    return fmax(1, floor(self->band.rate_hz / width_hz));
}

double separator_longest_s(const separator *self, const sender_prior *prior)
{
    return fmin(MAX_SAMPLES * stride_for(self, prior) / self->band.rate_hz,
                (MAX_SLOTS - 4 * MAX_UNITS) / prior->baud);
}

/* False if there is nothing but silence. */
static bool listen(separator *self, const history *audio, const sender_prior *prior, double from_s,
                   double to_s)
{
    mixture *mix = &self->mix;
    const double rate_hz = self->band.rate_hz;
    const double stride = stride_for(self, prior);
    tuner_start(&self->band, middle_of(prior->tone_hz), rate_hz / stride / 2, SKIRT_HZ);
    const double first = round(from_s * rate_hz);
    const double last =
        fmin(to_s * rate_hz, (double)audio->end - (double)(self->band.length - self->band.reach));
    mix->at = (sampling){first / rate_hz, rate_hz / stride, self->band.tone_hz,
                         (size_t)clamp((last - first) / stride, 0, MAX_SAMPLES)};
    mix->source_count = 0;
    tuner_read(&self->band, audio, first, stride, mix->at.count, mix->heard);
    double power = 0;
    for (size_t i = 0; i < mix->at.count; i++)
        power += power_of(mix->heard[i]) / (double)mix->at.count;
    if (power < MIN_NOISE)
        return false;
    mix->scale = (float)sqrt(power);
    for (size_t i = 0; i < mix->at.count; i++)
        mix->residual[i] = mix->heard[i] /= mix->scale;
    return true;
}

/*
 * The residual may hold another sender, whose power lies close to the tones. The noise is therefore
 * measured as a detector meets it: at each source's tones, a slot at a time. The quieter tone is
 * taken, as that is the one that is off, even if the source has not been subtracted yet. Its power
 * is doubled, because the lesser of two noise powers has half their mean.
 */
static void measure_noise(separator *self, size_t first_source)
{
    mixture *mix = &self->mix;
    const sampling *at = &mix->at;
    const float share = 2 / (float)(mix->source_count - first_source);
    for (size_t i = 0; i < at->count; i++)
        mix->noise[i] = MODEL_ERROR * (power_of(mix->heard[i]) + MODEL_ERROR);
    for (const source *each = mix->sources + first_source; each < mix->sources + mix->source_count;
         each++) {
        tone_sums *sums = self->fitter.sums;
        for (unsigned tone = 0; tone < TONES; tone++)
            tone_sums_take(&sums[tone], at, mix->residual, each->tone_hz[tone]);
        for (size_t slot = 0; slot < each->slot_count; slot++) {
            const double from_s = source_slot_s(each, slot);
            const double to_s = source_slot_s(each, slot + 1);
            const float least = smaller(power_of(tone_mean(&sums[0], from_s, to_s)),
                                        power_of(tone_mean(&sums[1], from_s, to_s)));
            const size_t end = sampling_index(at, to_s);
            for (size_t i = sampling_index(at, from_s); i < end; i++)
                mix->noise[i] += share * least * (float)((to_s - from_s) * at->rate_hz);
        }
    }
    moving_average(mix->noise, at->count, (size_t)(NOISE_UNITS * at->rate_hz / mix->sources->baud),
                   self->scratch);
}

/*
 * Decides the keying and refits the sources, in turn. False if the newest source proves to have
 * sent too little.
 */
static bool explain(separator *self, const sender_prior *prior)
{
    mixture *mix = &self->mix;
    measure_noise(self, mix->source_count - 1);
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; round > 0 && i < mix->source_count; i++)
            refit_source(&self->fitter, mix, prior->baud, &mix->sources[i]);
        joint_search_run(self->search, mix);
        if (source_span(&mix->sources[mix->source_count - 1]).keyed_slots < MIN_KEYED_SLOTS)
            return false;
        smoother_run(self->smoother, mix);
        measure_noise(self, 0);
    }
    return true;
}

/* An early source may have been a blend of two senders, which have since been found. */
static void prune(separator *self, const sender_prior *prior)
{
    mixture *mix = &self->mix;
    for (size_t i = mix->source_count; i-- > 0;) {
        if (source_is_real(mix, &mix->sources[i], prior))
            continue;
        mix->sources[i] = mix->sources[--mix->source_count];
        joint_search_run(self->search, mix);
        smoother_run(self->smoother, mix);
    }
}

static double find_clock(separator *self, const sender_prior *prior, bool reversed, source *out)
{
    const mixture *mix = &self->mix;
    *out = (source){.tone_hz = {prior->tone_hz[reversed], prior->tone_hz[!reversed]},
                    .baud = prior->baud,
                    .frame_slots = prior->frame_slots,
                    .ramp_s = 1 / mix->at.rate_hz,
                    .power = (float)mixture_residual_power(mix)};
    return clock_search_run(self->clocks, mix, prior->reach_hz, out);
}

/* The first sender settles the polarity for the rest. False if no clock stands out. */
static bool propose(separator *self, sender_prior *prior, source *next)
{
    double sigmas = find_clock(self, prior, false, next);
    if (prior->may_be_reversed) {
        source *reversed = self->kept;
        const double reversed_sigmas = find_clock(self, prior, true, reversed);
        if (reversed_sigmas > sigmas) {
            sigmas = reversed_sigmas;
            *next = *reversed;
            const double mark_hz = prior->tone_hz[SPACE_TONE];
            prior->tone_hz[SPACE_TONE] = prior->tone_hz[MARK_TONE];
            prior->tone_hz[MARK_TONE] = mark_hz;
        }
        prior->may_be_reversed = false;
    }
    return sigmas > MIN_CLOCK_SIGMAS;
}

static bool add_source(separator *self, sender_prior *prior)
{
    mixture *mix = &self->mix;
    const size_t known = mix->source_count;
    if (!propose(self, prior, &mix->sources[known]))
        return false;
    source_cover(&mix->sources[known], &mix->at);
    memcpy(self->kept, mix->sources, mix->source_count++ * sizeof *self->kept);
    const bool has_sent = explain(self, prior);
    /*
     * The first source cannot be judged yet, because all the other senders still count as its
     * noise.
     */
    if (has_sent && known == 0)
        return true;
    if (has_sent && source_is_real(mix, &mix->sources[known], prior)) {
        prune(self, prior);
        return true;
    }
    memcpy(mix->sources, self->kept, (mix->source_count = known) * sizeof *self->kept);
    mixture_subtract_sources(mix);
    return false;
}

static void put_strongest_first(separator *self)
{
    source *sources = self->mix.sources;
    for (size_t sorted = 1; sorted < self->mix.source_count; sorted++)
        for (size_t i = sorted; i > 0 && sources[i].power > sources[i - 1].power; i--) {
            self->kept[0] = sources[i];
            sources[i] = sources[i - 1];
            sources[i - 1] = self->kept[0];
        }
}

const mixture *separator_run(separator *self, const history *audio, sender_prior prior,
                             double from_s, double to_s)
{
    mixture *mix = &self->mix;
    bool more = listen(self, audio, &prior, from_s, to_s);
    for (int tries = 0; more && tries <= MAX_SOURCES && mix->source_count < MAX_SOURCES; tries++)
        more = add_source(self, &prior);
    put_strongest_first(self);
    if (mix->source_count > 1 && !sources_beat(mix))
        mix->source_count = 0;
    return mix;
}
