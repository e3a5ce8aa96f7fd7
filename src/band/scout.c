#include "band/scout.h"

#include <stdlib.h>

#include "rx/acquire/candidates.h"
#include "rx/acquire/finder.h"
#include "rx/acquire/trials.h"

/* A row of the survey, as long as a receiver's block. */
#define ROW_S 0.032
/* Two spectra of one keyed tone have their peaks within this of it, and of each other. */
#define SAME_TONE_HZ 45.0
/* Pairs this close are within one bank, and so need only one trial. */
#define SAME_PAIR_HZ 25.0
/* Stations that shift by 200 Hz work those that shift by 170. */
#define SHIFT_SLACK_SHARE 0.25
/* Keying takes from one tone what it gives to the other, so their powers do not move together. */
#define MOST_CORRELATION 0.0
/* A survey finds the noise floor within this of a tone. */
#define FLOOR_REACH_HZ 400.0

struct scout {
    settings set;
    const channeliser *band;
    double width_hz;
    history audio;
    survey spectrum;
    trials trial;
};

double scout_partner_hz(const rtty_signal *told)
{
    return told->shift_hz != 0 ? (1 + SHIFT_SLACK_SHARE) * fabs(told->shift_hz) + SAME_TONE_HZ
                               : MOST_SHIFT_HZ;
}

scout *scout_create(const settings *set, const channeliser *band)
{
    scout *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->band = band;
    self->width_hz = 2 * (scout_partner_hz(&set->told) + fmax(FLOOR_REACH_HZ, set->told.baud));
    const double rate_hz = channeliser_passband(band, 0, self->width_hz).rate_hz;
    self->set = *set;
    self->set.config.rate_hz = rate_hz;
    self->set.config.all = true;
    if (history_init(&self->audio, (size_t)(TRIAL_S * rate_hz), MAX_CHANNEL_HOP) &&
        survey_init(&self->spectrum, &self->audio, rate_hz, (size_t)lround(ROW_S * rate_hz),
                    SURVEY_ROWS) &&
        trials_init(&self->trial, &self->set, rate_hz))
        return self;
    scout_destroy(self);
    return NULL;
}

void scout_destroy(scout *self)
{
    if (!self)
        return;
    trials_free(&self->trial);
    survey_free(&self->spectrum);
    history_free(&self->audio);
    free_aligned(self);
}

static double heard_s(const scout *self)
{
    return (double)self->audio.end / self->set.config.rate_hz;
}

static void replay(scout *self, const passband *cut)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    const int64_t first = spectra->end - (int64_t)(TRIAL_S / spectra->hop_s);
    history_clear(&self->audio);
    survey_forget(&self->spectrum);
    for (int64_t n = first > spectra->oldest ? first : spectra->oldest; n < spectra->end; n++) {
        float audio[MAX_CHANNEL_HOP];
        channeliser_read(self->band, cut, n, audio);
        history_append(&self->audio, audio, cut->hop);
    }
}

static bool is_known(known_signals known, double hz)
{
    for (const rtty_signal *each = known.each; each < known.each + known.count; each++)
        if (fabs(hz - each->mark_hz) < SAME_TONE_HZ || fabs(hz - each->space_hz) < SAME_TONE_HZ)
            return true;
    return false;
}

/* The pairs of tones that a peak may belong to, the likeliest first. Returns how many. */
static size_t list_pairs(scout *self, const passband *cut, double peak_hz, known_signals known,
                         candidate *pairs)
{
    if (!survey_average(&self->spectrum, heard_s(self) - PEAKS_S))
        return 0;
    const double audio_hz = peak_hz - cut->dial_hz;
    const double reach_hz = scout_partner_hz(&self->set.told);
    peak peaks[MAX_PEAKS];
    const size_t found =
        survey_peaks(&self->spectrum, audio_hz - reach_hz, audio_hz + reach_hz, peaks);
    size_t count = 0;
    for (size_t i = 0; i < found; i++)
        if (!is_known(known, cut->dial_hz + peaks[i].hz))
            peaks[count++] = peaks[i];
    for (size_t anchor = 0; anchor < count; anchor++)
        if (fabs(peaks[anchor].hz - audio_hz) < SAME_TONE_HZ)
            return candidates_of_peak(&self->set, &self->spectrum, peaks, count, anchor, pairs);
    return 0;
}

static bool repeats_earlier(const candidate *pairs, size_t index)
{
    for (size_t earlier = 0; earlier < index; earlier++)
        if (candidates_are_alike(&pairs[index], &pairs[earlier], SAME_PAIR_HZ))
            return true;
    return false;
}

/* A trial costs as much as a slice does in ten seconds, and most peaks have no partner at all. */
static bool is_promising(scout *self, const candidate *pair)
{
    const double *tone_hz = pair->tone_hz;
    return self->set.config.only != RTTY_TONES_BOTH ||
           (survey_is_raised(&self->spectrum, tone_hz[MARK_TONE]) &&
            survey_is_raised(&self->spectrum, tone_hz[SPACE_TONE]) &&
            survey_correlation(&self->spectrum, tone_hz[MARK_TONE], tone_hz[SPACE_TONE]) <
                MOST_CORRELATION);
}

static void try_pair(scout *self, candidate pair, bool final, trial_result *out)
{
    const double rise_s = survey_rise_s(&self->spectrum, pair.tone_hz, TONES, 0, heard_s(self));
    /* A signal that has gone is still tried, on all the audio that there is. */
    const double from_s = isfinite(rise_s) ? fmax(0, rise_s - RISE_MARGIN_S) : 0;
    const trial_terms terms = {.audio = &self->audio, .from_s = from_s, .final = final};
    trials_run(&self->trial, pair, terms, out);
}

/* One tone alone does not show on which side its partner lies, nor so which tone it is. */
static bool is_wanted(const scout *self, const sighting *seen, known_signals known)
{
    const double told_hz = fabs(self->set.told.shift_hz);
    return seen->keyed == self->set.config.only && !is_known(known, seen->signal.mark_hz) &&
           !is_known(known, seen->signal.space_hz) &&
           (told_hz == 0 || fabs(seen->signal.shift_hz - told_hz) < SHIFT_SLACK_SHARE * told_hz);
}

bool scout_identify(scout *self, double peak_hz, known_signals known, bool final,
                    rtty_signal *found)
{
    const passband cut = channeliser_passband(self->band, peak_hz, self->width_hz);
    replay(self, &cut);
    candidate pairs[MAX_CANDIDATES];
    const size_t count = list_pairs(self, &cut, peak_hz, known, pairs);
    /* A neighbour's tone can seem to pair with this one too, so every pair is heard. */
    trial_outcome best = TRIAL_REFUSED;
    double best_merit = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (repeats_earlier(pairs, i) || !is_promising(self, &pairs[i]))
            continue;
        trial_result result;
        try_pair(self, pairs[i], final, &result);
        if (result.outcome == TRIAL_REFUSED || result.merit <= best_merit)
            continue;
        result.seen.signal.mark_hz += cut.dial_hz;
        result.seen.signal.space_hz += cut.dial_hz;
        best = is_wanted(self, &result.seen, known) ? result.outcome : TRIAL_REFUSED;
        best_merit = result.merit;
        *found = result.seen.signal;
    }
    return best == TRIAL_PASSED;
}
