#include "rx/cancel/tone_search.h"

#include <stdlib.h>

#include "dsp/phasor.h"
#include "rx/acquire/candidates.h"
#include "rx/cancel/lines.h"
#include "rx/common/peaks.h"
#include "rx/common/tones.h"

/* A tone may share its peak with a teleprinter's, and be the second line there. */
enum { MAX_LISTED_PEAKS = 5, SEARCHED_PEAKS = 3, LINES_A_PEAK = 2 };
/* A track that has lost its tone is still within this of it. */
#define STRAY_HZ 4.0
/* Morse that is as strong as a teleprinter's tone has a fifth of their power in its line. */
#define MIN_LINE_SHARE 0.1
/* A tone that is less than this many times the noise in its band is too faint to be followed. */
#define MIN_TONE_SNR 2.0F
/* A peak is examined only if it holds at least as much power as the noise in this bandwidth. */
#define MIN_PEAK_HZ 100.0
/* An intruder must have been on for this long, which is longer than a caller's lead of mark. */
#define MIN_DOWN_S 0.6
/* A dot lasts this long at 43 wpm. Nearly half of a teleprinter's runs are shorter. */
#define SHORTEST_DOT_S 0.028
#define MAX_SHORT_SHARE 0.25
enum { CHANCE_SHORT_RUNS = 3 };
/* An intruder keeps all of its size while another tone sounds, and a partner keeps none. */
#define MIN_KEPT_SHARE 0.65
/*
 * The amplitude that a line loses while a louder peak sounds is weighted by their ratio of power,
 * up to this ratio. Beside a peak that is louder still, the line may be a mere sideband, and is
 * left alone.
 */
#define MAX_HIDDEN 4.0
/* A line's phase is taken from this many steps on each side, in which fading turns it little. */
enum { PHASE_STEPS = 128 };
/*
 * Two tones whose powers have a correlation below this are one signal's mark and space. Unrelated
 * tones seldom come so low.
 */
#define ALTERNATING (-0.35)
/* A peak on the tone, with under this share of its partner's power, is what subtraction left. */
#define RESIDUE_SHARE 0.04

struct tone_search {
    double rate_hz;
    tuner other;
    history cleaned; /* the audio less the tone that is on trial */
    survey cleaned_band;
    float complex other_steps[TONE_LOCK_STEPS];
    float presence[TONE_LOCK_STEPS];
};

typedef struct {
    size_t count;
    peak each[MAX_LISTED_PEAKS];
} peak_list;

tone_search *tone_search_create(const working_audio *audio)
{
    tone_search *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->rate_hz = audio->rate_hz;
    const size_t blocks = TONE_LOCK_STEPS / TONE_BLOCK_STEPS + 4;
    if (tuner_init(&self->other, audio->rate_hz, TONE_SKIRT_HZ) &&
        history_init(&self->cleaned, blocks * audio->block, 0) &&
        survey_init(&self->cleaned_band, &self->cleaned, audio->rate_hz, audio->block, SURVEY_ROWS))
        return self;
    tone_search_destroy(self);
    return NULL;
}

void tone_search_destroy(tone_search *self)
{
    if (!self)
        return;
    tuner_free(&self->other);
    history_free(&self->cleaned);
    survey_free(&self->cleaned_band);
    free(self);
}

/* The peaks of the survey's average since `from_s`. There are none if that time is too short. */
static peak_list find_peaks(survey *band, double from_s, double low_hz, double high_hz)
{
    peak_list list = {0};
    if (!survey_average(band, from_s))
        return list;
    const mean_spectrum heard = {band->mean, band->bins, 0, band->bin_hz, survey_noise_sigma(band)};
    list.count = peaks_find(&heard, low_hz, high_hz, list.each, MAX_LISTED_PEAKS);
    return list;
}

static peak_list find_partners(survey *band, double from_s, double hz)
{
    return find_peaks(band, from_s, hz - MAX_SEARCHED_SHIFT_HZ, hz + MAX_SEARCHED_SHIFT_HZ);
}

/* Measures a line's amplitude in each step, as the part that is in phase with the steps around. */
static void measure_presence(tone_search *self, const keyed_tone *tone, double hz, int64_t first,
                             size_t count)
{
    float complex *still = self->other_steps;
    const double turn = (hz - tone->band.tone_hz) * keyed_tone_time_s(tone, 1);
    for (size_t i = 0; i < count; i++)
        still[i] =
            times(tone->heard[keyed_tone_place(first + (int64_t)i)], turned(-turn * (double)i));
    float complex around = 0;
    for (size_t i = 0; i < count + PHASE_STEPS; i++) {
        around += (i < count ? still[i] : 0) -
                  (i > 2 * (size_t)PHASE_STEPS ? still[i - 2 * (size_t)PHASE_STEPS - 1] : 0);
        if (i >= PHASE_STEPS)
            self->presence[i - PHASE_STEPS] = crealf(times(still[i - PHASE_STEPS], conjf(around)));
    }
}

/*
 * The line's mean presence while another tone sounds, divided by what chance would give. Chance is
 * the line's mean over all the steps, or its local mean if that is more, so that two tones are not
 * taken to sound together only because both began in the same second. Also sets the other tone's
 * mean power.
 */
static double kept_share(const tone_search *self, size_t count, double *other_power)
{
    double together = 0;
    double nearby = 0;
    double all_other = 0;
    double all_presence = 0;
    for (size_t start = 0; start < count; start += PHASE_STEPS) {
        const size_t length = min_size(PHASE_STEPS, count - start);
        double other = 0;
        double presence = 0;
        for (size_t i = start; i < start + length; i++) {
            other += power_of(self->other_steps[i]);
            presence += self->presence[i];
            together += (double)power_of(self->other_steps[i]) * self->presence[i];
        }
        nearby += other * presence / (double)length;
        all_other += other;
        all_presence += presence;
    }
    *other_power = all_other / (double)count;
    const double expected = fmax(nearby, *other_power * all_presence);
    return expected > 0 ? together / expected : 1;
}

/*
 * The least share that a line keeps with any other peak. Where a peak is louder than the line,
 * other senders may be hiding one, and what the line loses counts for that much more.
 */
static double independence(tone_search *self, const history *audio, const keyed_tone *tone,
                           line own, const peak_list *others, int64_t first)
{
    const double hz = tone->band.tone_hz + own.off_hz;
    const int64_t end = audio->end / tone->stride - TONE_BLOCK_STEPS;
    const size_t count =
        min_size((size_t)((end < tone->end ? end : tone->end) - first), TONE_LOCK_STEPS);
    measure_presence(self, tone, hz, first, count);
    double least = 1;
    for (const peak *each = others->each; each < others->each + others->count; each++) {
        if (fabs(each->hz - hz) < LINE_REACH_HZ)
            continue;
        tuner_start(&self->other, each->hz, TONE_HALF_WIDTH_HZ / 2, TONE_SKIRT_HZ);
        tuner_read(&self->other, audio, (double)(first * tone->stride), (double)tone->stride, count,
                   self->other_steps);
        double other_power;
        const double lost = 1 - kept_share(self, count, &other_power);
        const double hidden = other_power / own.power;
        if (hidden > MAX_HIDDEN && fabs(each->hz - hz) < TONE_HARM_HZ)
            return 0;
        least = fmin(least, 1 - lost * clamp(hidden, 1, MAX_HIDDEN));
    }
    return least;
}

/* The peaks that are left when a tone is subtracted. Their survey is left in `cleaned_band`. */
static peak_list peaks_under(tone_search *self, const history *audio, const keyed_tone *tone)
{
    history *cleaned = &self->cleaned;
    cleaned->end = keyed_tone_decided(tone);
    cleaned->first = cleaned->end - (int64_t)cleaned->depth;
    memcpy(cleaned->samples, history_at(audio, cleaned->first), cleaned->depth * sizeof(float));
    keyed_tone_subtract(tone, cleaned->first, cleaned->end, cleaned->samples);
    survey_forget(&self->cleaned_band);
    const double from_s = keyed_tone_time_s(tone, tone->first) + 2 * self->cleaned_band.row_s;
    return find_partners(&self->cleaned_band, from_s, keyed_tone_hz(tone));
}

static bool alternate_near(tone_search *self, const peak_list *left, double hz)
{
    for (const peak *a = left->each; a < left->each + left->count; a++)
        for (const peak *b = left->each; b < left->each + left->count; b++)
            if (a != b && fabs(a->hz - hz) < TONE_HARM_HZ &&
                (fabs(a->hz - hz) > STRAY_HZ || a->power > RESIDUE_SHARE * b->power) &&
                survey_correlation(&self->cleaned_band, a->hz, b->hz) < ALTERNATING)
                return true;
    return false;
}

/* A tone that is weaker than all else in its band does little harm, and is easily mistaken. */
static bool is_substantial(const keyed_tone *tone)
{
    const double down_s =
        keyed_tone_duty(tone, &tone->track) * keyed_tone_time_s(tone, tone->end - tone->first);
    return down_s > MIN_DOWN_S &&
           tone->track.power > larger(MIN_TONE_SNR * tone->noise, tone->track.remainder);
}

/* Whether a tone is keyed no faster than Morse is. */
static bool is_slow(const keyed_tone *tone)
{
    size_t runs = 0;
    size_t short_runs = 0;
    int64_t edge = tone->first;
    for (int64_t step = edge + 1; step < tone->end - TONE_LAG_STEPS; step++) {
        if (keyed_tone_is_down(&tone->track, step) == keyed_tone_is_down(&tone->track, edge))
            continue;
        runs++;
        short_runs += keyed_tone_time_s(tone, step - edge) < SHORTEST_DOT_S;
        edge = step;
    }
    return short_runs <= CHANCE_SHORT_RUNS || (double)short_runs < MAX_SHORT_SHARE * (double)runs;
}

/* The cheapest tests come first. A close partner may show as a peak only once the line is gone. */
static bool is_intruder(tone_search *self, const history *audio, keyed_tone *tone, line found,
                        const peak_list *peaks)
{
    if (independence(self, audio, tone, found, peaks, tone->first) < MIN_KEPT_SHARE)
        return false;
    tone->is_locked = false;
    keyed_tone_lock(tone, found.off_hz);
    if (!is_substantial(tone) || !is_slow(tone))
        return false;
    const peak_list left = peaks_under(self, audio, tone);
    return alternate_near(self, &left, keyed_tone_hz(tone)) &&
           independence(self, audio, tone, found, &left, tone->first) >= MIN_KEPT_SHARE;
}

bool tone_search_find(tone_search *self, survey *band, tone_range where, keyed_tone *tone)
{
    const history *audio = band->audio;
    const double from_s = (double)(audio->end - TONE_LOCK_STEPS * tone->stride) / self->rate_hz;
    const peak_list peaks = find_peaks(band, from_s, where.low_hz, where.high_hz);
    /* An intruder and a teleprinter make two peaks, unless a narrow shift runs them together. */
    if (peaks.count < 2 && !where.has_crosstalk)
        return false;
    for (size_t i = 0; i < min_size(peaks.count, SEARCHED_PEAKS); i++) {
        const double peak_hz = peaks.each[i].hz;
        const double floor = survey_floor(band, peak_hz);
        if (survey_power(band, peak_hz) < MIN_PEAK_HZ * floor || survey_is_partial(band, peak_hz))
            continue;
        keyed_tone_listen(tone, audio, peak_hz, floor);
        line lines[LINES_A_PEAK];
        lines_find(tone, 0, LINE_REACH_HZ, lines, LINES_A_PEAK);
        for (int n = 0; n < LINES_A_PEAK && lines[n].share > MIN_LINE_SHARE; n++)
            if (is_intruder(self, audio, tone, lines[n], &peaks))
                return true;
    }
    return false;
}

double tone_search_review(tone_search *self, survey *band, keyed_tone *tone)
{
    line found;
    lines_find(tone, keyed_tone_hz(tone) - tone->band.tone_hz, STRAY_HZ, &found, 1);
    if (found.share > MIN_LINE_SHARE / 2)
        keyed_tone_lock(tone, found.off_hz);
    const int64_t first = keyed_tone_latest(tone, TONE_LOCK_STEPS);
    const double hz = keyed_tone_hz(tone);
    const peak_list others = find_partners(band, keyed_tone_time_s(tone, first), hz);
    return independence(self, band->audio, tone, (line){hz - tone->band.tone_hz, INFINITY, 1},
                        &others, first);
}
