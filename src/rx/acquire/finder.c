#include "rx/acquire/finder.h"

#include <stdlib.h>

#include "rx/acquire/budget.h"
#include "rx/acquire/candidates.h"
#include "rx/acquire/fast_fsk.h"
#include "rx/acquire/mistuning.h"
#include "rx/acquire/screening.h"
#include "rx/acquire/trials.h"
#include "rx/acquire/tried.h"

/* Peaks come from this much audio: enough to lift the weakest signal clear of the noise. */
#define PEAKS_S 2.0
/* A trial starts this long before the signal seems to, since a faint start is hard to place. */
#define RISE_MARGIN_S 0.5
/* Mark that lasts this long after a channel's last character is only its sender's tail. */
#define TAIL_S 0.3
/* A channel has this long to explain what is on its tones, and a tone to show its partner. */
#define FIRST_REFUSAL_S 1.5
#define PARTNER_WAIT_S 1.0
/* No trial passes on less than two characters, and most syllables of speech are shorter. */
#define LEAST_SIGNAL_S 0.3
/* Stations that take turns on one frequency seldom change the format. In nats. */
#define CHANGE_PRIOR_COST 10.0

/* No look costs much more than this, however many peaks speech or music offers. */
#define MOST_STEPS_A_LOOK 400e3
/* Two spectra of one keyed tone have their peaks within this of each other. */
#define SAME_PEAK_HZ 45.0

struct finder {
    const settings *set;
    const working_audio *audio;
    survey *surveys;
    rtty_report *report;
    size_t look_number;
    double next_look_s;
    budget budget;
    tried_pairs tried;
    size_t work; /* of this look's trials */
    trials trials;
};

/* One look at one side. */
typedef struct {
    finder *self;
    const claims *taken;
    bool final;
    size_t side;
    survey *band;
    double now_s;
    peak peaks[MAX_PEAKS];
    size_t peak_count;
    double parents_hz[TONES * RTTY_MAX_STATIONS + MAX_PEAKS]; /* tones that may have products */
    size_t parent_count;
    bool has_voice;      /* most of the peaks are partials of something wide */
    bool any_shift;      /* the told shift has been set aside */
    bool awaits_channel; /* a pair has been left for now to the channel that is on it */
} look;

finder *finder_create(const settings *set, const working_audio *audio, survey *surveys,
                      rtty_report *report)
{
    finder *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    self->audio = audio;
    self->surveys = surveys;
    self->report = report;
    if (trials_init(&self->trials, set, audio->rate_hz))
        return self;
    finder_destroy(self);
    return NULL;
}

void finder_destroy(finder *self)
{
    if (self)
        trials_free(&self->trials);
    free_aligned(self);
}

void finder_forget(finder *self)
{
    self->next_look_s = 0;
    self->budget = (budget){0};
    memset(&self->tried, 0, sizeof self->tried);
}

bool finder_unexplained(const finder *self, candidate *pair, size_t *side)
{
    const tried_pair *record = tried_unexplained(&self->tried, working_audio_s(self->audio));
    if (record) {
        *pair = record->pair;
        *side = record->side;
    }
    return record;
}

bool finder_is_due(const finder *self)
{
    return working_audio_s(self->audio) >= self->next_look_s;
}

/* Lists those that are keyed and not claimed. False if the side has too little audio yet. */
static bool find_peaks(look *now, double low_hz, double high_hz)
{
    const double from_s = now->taken->from_s > 0 ? now->taken->from_s + TAIL_S : 0;
    survey *band = now->band;
    const double first_s = fmax(from_s, now->now_s - PEAKS_S);
    /* The step down to the silence that follows the audio would make peaks of its own. */
    const int64_t end_row = llround((now->now_s - (now->final ? FLUSH_S : 0)) / band->row_s);
    if (!survey_average_between(band, first_s, end_row) &&
        (now->taken->has_copied || !survey_average(band, first_s)))
        return false;
    const mean_spectrum heard = {band->mean, band->bins, 0, band->bin_hz, survey_noise_sigma(band)};
    const size_t count = peaks_find(&heard, low_hz, high_hz, now->peaks, MAX_PEAKS);
    const double trial_s = fmax(now->taken->from_s, now->now_s - TRIAL_S);
    const bool takes_long_shots = budget_allows_long_shot(&now->self->budget);
    size_t partials = 0;
    for (size_t i = 0; i < count; i++) {
        const double hz = now->peaks[i].hz;
        if (isinf(claims_tone_free_s(now->taken, hz)))
            continue;
        const bool is_partial = survey_is_partial(band, hz);
        partials += is_partial;
        if ((takes_long_shots || !is_partial) &&
            (now->final || !is_steady_carrier(band, hz, trial_s)))
            now->peaks[now->peak_count++] = now->peaks[i];
    }
    now->has_voice = 2 * partials > count;
    return true;
}

static bool is_due(const look *now, const candidate *pair, tried_pair *record, bool at_once)
{
    /* At the end of the audio no pair will have another chance. */
    const double waited_s = now->final ? TRIAL_S : now->now_s - record->due_s;
    if ((waited_s < 0 && !at_once) || record->look_number == now->self->look_number)
        return false;
    record->correlation = pair->keyed == RTTY_TONES_BOTH
                              ? survey_correlation(now->band, pair->tone_hz[0], pair->tone_hz[1])
                              : 0;
    /* A modem's tones alternate within a row of the survey, as its envelope or a trial shows. */
    const double correlation = pair->mode || tried_leads_plainly(record) ? -1 : record->correlation;
    return budget_allows(&now->self->budget, (prospect){correlation, fmax(0, waited_s)});
}

static bool is_product(const look *now, double hz)
{
    for (size_t i = 0; i < now->parent_count; i++)
        if (is_distortion_product(now->band, hz, now->parents_hz[i]))
            return true;
    return false;
}

/* A trial may have moved to tones that are taken, or are the products of some that are. */
static bool is_taken(const look *now, const sighting *seen)
{
    const candidate heard = candidate_of(seen);
    const bool mark_is_louder = survey_power(now->band, seen->signal.mark_hz) >
                                survey_power(now->band, seen->signal.space_hz);
    return isinf(claims_pair_free_s(now->taken, heard.tone_hz, heard.keyed)) ||
           is_product(now, heard.tone_hz[mark_is_louder ? MARK_TONE : SPACE_TONE]);
}

/* Why a signal that a trial has found is not to be proposed, or NULL. */
static const char *objection_to(const look *now, const trial_result *result)
{
    const settings *set = now->self->set;
    const rtty_signal *signal = &result->seen.signal;
    if (is_taken(now, &result->seen))
        return "taken";
    if (now->any_shift ? result->seen.keyed != RTTY_TONES_BOTH
                       : !settings_mode_of(set, signal)->has_one_tone &&
                             !candidates_allow(set, signal->mark_hz, signal->space_hz))
        return "not-as-told";
    return mistuning_of(set, result, now->taken->has_copied, now->self->report);
}

/* Gives a pair its trial, unless it is too soon for one. Sets `found` if it passes. */
static void try_pair(look *now, candidate pair, tried_pair *record, proposal *found)
{
    finder *self = now->self;
    const double earliest_s = fmax(found->from_s, now->now_s - TRIAL_S);
    const double rise_s =
        survey_rise_s(now->band, pair.tone_hz + (pair.keyed == RTTY_TONES_MARK),
                      pair.keyed == RTTY_TONES_BOTH ? TONES : 1, earliest_s, now->now_s);
    /* A fast modem spreads over the tones of many channels, and its burst may be brief. */
    const bool watched = !pair.mode && claims_watch(now->taken, pair.tone_hz);
    const double first_s = watched                                ? FIRST_REFUSAL_S
                           : pair.keyed != self->set->config.only ? PARTNER_WAIT_S
                           : pair.mode                            ? 0
                                                                  : LEAST_SIGNAL_S;
    if (now->now_s < rise_s + (now->final ? 0 : first_s)) {
        now->awaits_channel |= watched && isfinite(rise_s);
        return;
    }
    const screening screened =
        screen_pair(now->band, &pair, record->correlation, fmin(rise_s, now->now_s));
    const bool is_long_shot =
        !record->has_heard_keying &&
        (screened.is_unlikely || (now->has_voice && !pair.mode && !tried_alternates(record)));
    if (is_long_shot && !budget_allows_long_shot(&self->budget))
        return;
    const trial_terms terms = {
        .top_baud = screened.top_baud,
        .audio = &self->audio->side[now->side],
        .from_s = fmax(earliest_s, rise_s - RISE_MARGIN_S),
        .prior_cost = watched && !now->final && now->taken->has_copied ? CHANGE_PRIOR_COST : 0,
        .rival_merit = tried_rival_merit(&self->tried, record, self->look_number),
        .narrow = record->narrow,
        .was_unexplained = tried_was_unexplained(&self->tried, record, now->now_s),
        .final = now->final};
    trial_result result;
    trials_run(&self->trials, pair, terms, &result);
    self->work += result.work;
    budget_spend(&self->budget, result.work, is_long_shot && !trial_has_heard_keying(&result));
    const char *objection = result.outcome == TRIAL_REFUSED ? NULL : objection_to(now, &result);
    if (objection)
        trials_overrule(&self->trials, pair, terms, &result, objection);
    tried_note(record, &result, self->look_number, now->now_s);
    if (result.outcome == TRIAL_PASSED) {
        found->seen = result.seen;
        found->seen.side = now->side;
    }
}

/* The best of a peak's pairs so far. */
typedef struct {
    trial_outcome outcome;
    double merit;
    bool both_tones;
    proposal *passed;
} leader;

/* A trial moves to the tones that it hears, so one on the same two peaks would only repeat it. */
static bool would_converge_on(const leader *best, const candidate *pair)
{
    if (best->outcome != TRIAL_PASSED || !best->both_tones)
        return false;
    const candidate heard = candidate_of(&best->passed->seen);
    return candidates_are_alike(pair, &heard, SAME_PEAK_HZ);
}

/* Tries a pair if it is due, or with `at_once` even if it is resting. True if it takes the lead. */
static bool weigh_pair(look *now, const candidate *pair, bool at_once, leader *best)
{
    proposal found = {.from_s = claims_pair_free_s(now->taken, pair->tone_hz, pair->keyed)};
    if (isinf(found.from_s) || would_converge_on(best, pair))
        return false;
    tried_pair *record = tried_record_of(&now->self->tried, pair, now->side, now->now_s);
    /* What has passed has been proposed, and that is the end of it. */
    record->outcome = record->outcome == TRIAL_PASSED ? TRIAL_REFUSED : record->outcome;
    record->proposed_s = now->now_s;
    if (is_due(now, pair, record, at_once))
        try_pair(now, *pair, record, &found);
    if (record->outcome == TRIAL_REFUSED || record->merit <= best->merit)
        return false;
    *best = (leader){record->outcome, record->merit, record->both_tones, best->passed};
    if (best->outcome == TRIAL_PASSED)
        *best->passed = found;
    return true;
}

/*
 * The best of a peak's pairs. The first whose two tones are both keyed is that, unless there may be
 * other signals, whose tones can seem to pair with it too. One true tone can be enough to pass, so
 * no pair does while a likelier one is only resting.
 */
static leader try_pairs(look *now, const candidate *pairs, size_t count, proposal *out)
{
    leader best = {.merit = -INFINITY, .passed = out};
    for (size_t i = 0; i < count && (!best.both_tones || now->self->set->config.all); i++)
        if (weigh_pair(now, &pairs[i], false, &best) && best.outcome == TRIAL_PASSED)
            for (size_t likelier = 0; likelier < i; likelier++)
                weigh_pair(now, &pairs[likelier], true, &best);
    return best;
}

/*
 * Either tone of a signal reads alone, and so passes at a told shift with a partner that is not
 * there. It is better copied with its own.
 */
static void try_other_shifts(look *now, size_t anchor, leader *best)
{
    const settings *set = now->self->set;
    if (best->outcome == TRIAL_REFUSED || best->both_tones || set->told.shift_hz == 0 ||
        !settings_search(set))
        return;
    candidate pairs[MAX_CANDIDATES];
    const size_t count =
        candidates_at_any_shift(set, now->band, now->peaks, now->peak_count, anchor, pairs);
    now->any_shift = true;
    for (size_t i = 0; i < count && !best->both_tones; i++)
        weigh_pair(now, &pairs[i], best->outcome == TRIAL_PASSED, best);
    now->any_shift = false;
}

/* A fast modem has no peaks, so it is tried on its mode's tones, from where it seems to begin. */
static trial_outcome try_standard_tones(const look *now, const rx_mode *mode, proposal *out)
{
    const double told_baud = now->self->set->told.baud;
    if (mode->usual_mark_hz == 0 || (told_baud != 0 && told_baud != mode->usual_baud))
        return TRIAL_REFUSED;
    const candidate pair = {
        .tone_hz = {[MARK_TONE] = mode->usual_mark_hz, [SPACE_TONE] = mode->usual_space_hz},
        .mode = mode};
    claims since = *now->taken;
    const double start_s =
        fast_fsk_start_s(now->band, &pair, fmax(since.from_s, now->now_s - TRIAL_S));
    since.from_s = fmax(since.from_s, start_s);
    look own = *now;
    own.taken = &since;
    return try_pairs(&own, &pair, 1, out).outcome;
}

/* Of a mode that keys one tone. Its harmonics are keyed just as well, or click in its rhythm. */
static trial_outcome try_lone_tone(look *now, double hz, proposal *out)
{
    const candidate alone = {{hz, hz}, RTTY_TONES_MARK, now->self->set->lone_tone_mode};
    for (size_t i = 0; i < now->parent_count; i++)
        if (is_harmonic(now->band, hz, now->parents_hz[i]))
            return TRIAL_REFUSED;
    return alone.mode ? try_pairs(now, &alone, 1, out).outcome : TRIAL_REFUSED;
}

static bool try_peaks(look *now, proposal *out)
{
    const finder *self = now->self;
    const bool all = self->set->config.all;
    const double most_work = now->final ? INFINITY : (double)self->work + MOST_STEPS_A_LOOK;
    for (size_t anchor = 0; anchor < now->peak_count && (double)self->work < most_work; anchor++) {
        if (is_product(now, now->peaks[anchor].hz))
            continue;
        candidate pairs[MAX_CANDIDATES];
        const size_t count =
            candidates_of_peak(self->set, now->band, now->peaks, now->peak_count, anchor, pairs);
        leader best = try_pairs(now, pairs, count, out);
        try_other_shifts(now, anchor, &best);
        if (best.outcome != TRIAL_PASSED &&
            try_lone_tone(now, now->peaks[anchor].hz, out) == TRIAL_PASSED)
            return true;
        /* A lesser signal must not be taken while the strongest is about to pass. */
        const bool is_open = best.outcome == TRIAL_OPEN;
        if (best.outcome == TRIAL_PASSED || ((is_open || now->awaits_channel) && !all))
            return best.outcome == TRIAL_PASSED;
        if (is_open)
            now->parents_hz[now->parent_count++] = now->peaks[anchor].hz;
    }
    return false;
}

static bool look_at_side(look *now, proposal *out)
{
    const settings *set = now->self->set;
    /* An operator who has copied something is tuned in, and needs no word of the neighbours. */
    const double beyond_hz = !settings_search(set) && !now->taken->has_copied ? NEARBY_HZ : 0;
    if (!find_peaks(now, settings_bottom_hz(set) - beyond_hz, settings_top_hz(set) + beyond_hz))
        return false;
    for (size_t i = 0; set->config.all && i < now->taken->count; i++) {
        now->parents_hz[now->parent_count++] = now->taken->each[i].tone_hz[MARK_TONE];
        now->parents_hz[now->parent_count++] = now->taken->each[i].tone_hz[SPACE_TONE];
    }
    for (size_t i = 0; i < set->mode_count; i++)
        if (try_standard_tones(now, set->modes[i], out) == TRIAL_PASSED)
            return true;
    return (set->tries_peaks || set->lone_tone_mode) && try_peaks(now, out);
}

bool finder_look(finder *self, const claims *taken, bool final, proposal *out)
{
    const double now_s = working_audio_s(self->audio);
    bool found = false;
    self->look_number++;
    self->work = 0;
    budget_fill(&self->budget, now_s);
    for (size_t side = 0; side < self->audio->count; side++) {
        if (working_audio_is_repeated(self->audio, side, TRIAL_S))
            continue;
        look now = {.self = self,
                    .taken = taken,
                    .final = final,
                    .side = side,
                    .band = &self->surveys[side],
                    .now_s = now_s};
        proposal own;
        if (look_at_side(&now, &own) && (!found || own.seen.power > out->seen.power)) {
            *out = own;
            found = true;
        }
    }
    if (found)
        budget_refund(&self->budget);
    self->next_look_s = found ? now_s : now_s + budget_rest_s(&self->budget, self->work);
    return found;
}

bool finder_look_at(finder *self, const claims *taken, double hz, bool final, proposal *out)
{
    look now = {.self = self,
                .taken = taken,
                .final = final,
                .band = self->surveys,
                .now_s = working_audio_s(self->audio)};
    self->look_number++;
    const double reach_hz = fmax(candidates_reach_hz(&self->set->told), SAME_PEAK_HZ);
    if (!find_peaks(&now, hz - reach_hz, hz + reach_hz))
        return false;
    size_t anchor = 0;
    while (anchor < now.peak_count && fabs(now.peaks[anchor].hz - hz) >= SAME_PEAK_HZ)
        anchor++;
    if (anchor == now.peak_count)
        return false;
    candidate pairs[MAX_CANDIDATES];
    const size_t listed =
        candidates_of_peak(self->set, now.band, now.peaks, now.peak_count, anchor, pairs);
    size_t count = 0;
    for (size_t i = 0; i < listed; i++)
        if (self->set->config.only != RTTY_TONES_BOTH || candidate_alternates(&pairs[i], now.band))
            pairs[count++] = pairs[i];
    return try_pairs(&now, pairs, count, out).outcome == TRIAL_PASSED ||
           try_lone_tone(&now, now.peaks[anchor].hz, out) == TRIAL_PASSED;
}
