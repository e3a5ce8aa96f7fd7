#include "rx/acquire/finder.h"

#include <stdlib.h>

#include "rx/acquire/attempt.h"
#include "rx/acquire/fast_fsk.h"

/* No look costs much more than this, however many peaks speech or music offers. */
#define MAX_STEPS_A_LOOK 400e3
/* Two spectra of one keyed tone have their peaks within this of each other. */
#define SAME_PEAK_HZ 45.0

struct finder {
    finder_state state;
    survey *surveys;
    double next_look_s;
};

finder *finder_create(const settings *set, const working_audio *audio, survey *surveys,
                      rtty_report *report)
{
    finder *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->state.set = set;
    self->state.audio = audio;
    self->surveys = surveys;
    self->state.report = report;
    if (trials_init(&self->state.trials, set, audio->rate_hz))
        return self;
    finder_destroy(self);
    return NULL;
}

void finder_destroy(finder *self)
{
    if (self)
        trials_free(&self->state.trials);
    free_aligned(self);
}

void finder_forget(finder *self)
{
    self->next_look_s = 0;
    self->state.budget = (budget){0};
    memset(&self->state.tried, 0, sizeof self->state.tried);
}

bool finder_unexplained(const finder *self, candidate *pair, size_t *side)
{
    const tried_pair *record =
        tried_unexplained(&self->state.tried, working_audio_s(self->state.audio));
    if (record) {
        *pair = record->pair;
        *side = record->side;
    }
    return record;
}

bool finder_is_due(const finder *self)
{
    return working_audio_s(self->state.audio) >= self->next_look_s;
}

void finder_rest_until(finder *self, double until_s)
{
    self->next_look_s = fmax(self->next_look_s, until_s);
}

/* The best of a peak's pairs so far. */
typedef struct {
    trial_outcome outcome;
    double merit;
    bool both_tones;
    proposal *passed;
} leader;

/* A trial moves to the tones that it hears, so a second trial on the same peaks adds nothing. */
static bool would_converge_on(const leader *best, const candidate *pair)
{
    if (best->outcome != TRIAL_PASSED || !best->both_tones)
        return false;
    const candidate heard = candidate_of(&best->passed->seen);
    return candidates_are_alike(pair, &heard, SAME_PEAK_HZ);
}

/*
 * Whether a tone that is to be tried alone belongs with another: with a peak that it has just read
 * with, or with a claimed tone that lies where its silent partner would.
 */
static bool is_half_of_a_signal(const look *now, const leader *best, const candidate *pair)
{
    return pair->keyed != now->shared->set->config.only && !pair->mode &&
           (best->both_tones ||
            isinf(claims_pair_free_s(now->taken, pair->tone_hz, RTTY_TONES_BOTH)));
}

/* Tries a pair if it is due, or with `at_once` even if it is resting. True if it takes the lead. */
static bool weigh_pair(look *now, const candidate *pair, bool at_once, leader *best)
{
    proposal found = {.from_s = claims_pair_free_s(now->taken, pair->tone_hz, pair->keyed)};
    if (isinf(found.from_s) || would_converge_on(best, pair) ||
        is_half_of_a_signal(now, best, pair))
        return false;
    tried_pair *record = tried_record_of(&now->shared->tried, pair, now->side, now->now_s);
    /* A pair that passed in an earlier trial was proposed then, and must not be proposed again. */
    record->outcome = record->outcome == TRIAL_PASSED ? TRIAL_REFUSED : record->outcome;
    record->proposed_s = now->now_s;
    if (attempt_is_due(now, pair, record, at_once))
        attempt_pair(now, *pair, found.from_s, record, at_once, &found.seen);
    if (record->outcome == TRIAL_REFUSED || record->merit <= best->merit)
        return false;
    *best = (leader){record->outcome, record->merit, record->both_tones, best->passed};
    if (best->outcome == TRIAL_PASSED)
        *best->passed = found;
    return true;
}

/*
 * Finds the best of a peak's pairs. The search stops at the first whose two tones are both keyed,
 * unless there may be other signals, whose tones can seem to pair with the peak too. A pair can
 * pass on one true tone, so when one passes, likelier pairs are tried even if they rest or wait.
 */
static leader try_pairs(look *now, const candidate *pairs, size_t count, proposal *out)
{
    leader best = {.merit = -INFINITY, .passed = out};
    for (size_t i = 0; i < count && (!best.both_tones || now->shared->set->config.all); i++)
        if (weigh_pair(now, &pairs[i], false, &best) && best.outcome == TRIAL_PASSED)
            for (size_t likelier = 0; likelier < i; likelier++)
                weigh_pair(now, &pairs[likelier], true, &best);
    return best;
}

/*
 * Either tone of a signal reads alone, and so passes at a told shift with a partner that is not
 * there. Such a signal is copied better with its true partner, at whatever shift.
 */
static void try_other_shifts(look *now, size_t anchor, leader *best)
{
    const settings *set = now->shared->set;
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
    const double told_baud = now->shared->set->told.baud;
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

/* Tries a peak as a mode that keys one tone. A harmonic would read as well, so it is refused. */
static trial_outcome try_lone_tone(look *now, double hz, proposal *out)
{
    const candidate alone = {{hz, hz}, RTTY_TONES_MARK, now->shared->set->lone_tone_mode};
    if (look_is_harmonic(now, hz))
        return TRIAL_REFUSED;
    return alone.mode ? try_pairs(now, &alone, 1, out).outcome : TRIAL_REFUSED;
}

static bool try_peaks(look *now, proposal *out)
{
    const finder_state *shared = now->shared;
    const bool all = shared->set->config.all;
    const double most_work = now->final ? INFINITY : (double)shared->work + MAX_STEPS_A_LOOK;
    for (size_t anchor = 0; anchor < now->peak_count && (double)shared->work < most_work;
         anchor++) {
        if (look_is_product(now, now->peaks[anchor].hz))
            continue;
        candidate pairs[MAX_CANDIDATES];
        const size_t count =
            candidates_of_peak(shared->set, now->band, now->peaks, now->peak_count, anchor, pairs);
        leader best = try_pairs(now, pairs, count, out);
        try_other_shifts(now, anchor, &best);
        if (best.outcome != TRIAL_PASSED &&
            try_lone_tone(now, now->peaks[anchor].hz, out) == TRIAL_PASSED)
            return true;
        /* A weaker signal must not be taken while the strongest is about to pass. */
        const bool is_open = best.outcome == TRIAL_OPEN;
        if (best.outcome == TRIAL_PASSED || ((is_open || now->has_put_off) && !all))
            return best.outcome == TRIAL_PASSED;
        if (is_open)
            now->parents_hz[now->parent_count++] = now->peaks[anchor].hz;
    }
    return false;
}

static bool look_at_side(look *now, proposal *out)
{
    const settings *set = now->shared->set;
    /* Until something has been copied, look beyond the told tones, in case they are mistuned. */
    const double beyond_hz = !settings_search(set) && !now->taken->has_copied ? NEARBY_HZ : 0;
    if (!look_find_peaks(now, settings_bottom_hz(set) - beyond_hz,
                         settings_top_hz(set) + beyond_hz))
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
    const double now_s = working_audio_s(self->state.audio);
    bool found = false;
    self->state.look_number++;
    self->state.work = 0;
    budget_fill(&self->state.budget, now_s);
    for (size_t side = 0; side < self->state.audio->count; side++) {
        if (working_audio_is_repeated(self->state.audio, side, TRIAL_S))
            continue;
        look now = {.shared = &self->state,
                    .taken = taken,
                    .final = final,
                    .will_recur = !final,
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
        budget_refund(&self->state.budget);
    self->next_look_s =
        found ? now_s : now_s + budget_rest_s(&self->state.budget, self->state.work);
    return found;
}

bool finder_look_at(finder *self, const claims *taken, double hz, bool final, proposal *out)
{
    look now = {.shared = &self->state,
                .taken = taken,
                .final = final,
                .band = self->surveys,
                .now_s = working_audio_s(self->state.audio)};
    self->state.look_number++;
    const double reach_hz = fmax(candidates_reach_hz(&self->state.set->told), SAME_PEAK_HZ);
    if (!look_find_peaks(&now, hz - reach_hz, hz + reach_hz))
        return false;
    size_t anchor = 0;
    while (anchor < now.peak_count && fabs(now.peaks[anchor].hz - hz) >= SAME_PEAK_HZ)
        anchor++;
    if (anchor == now.peak_count)
        return false;
    candidate pairs[MAX_CANDIDATES];
    const size_t listed =
        candidates_of_peak(self->state.set, now.band, now.peaks, now.peak_count, anchor, pairs);
    size_t count = 0;
    for (size_t i = 0; i < listed; i++)
        if (self->state.set->config.only != RTTY_TONES_BOTH ||
            candidate_alternates(&pairs[i], now.band))
            pairs[count++] = pairs[i];
    return try_pairs(&now, pairs, count, out).outcome == TRIAL_PASSED ||
           try_lone_tone(&now, now.peaks[anchor].hz, out) == TRIAL_PASSED;
}
