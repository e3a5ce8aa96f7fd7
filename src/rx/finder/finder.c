#include "rx/finder/finder.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "code/signal.h"
#include "rx/finder/suspects.h"

/* Peaks come from this much audio: enough to lift the weakest signal clear of the noise. */
#define AVERAGE_S 2.0
/* Between looks: under a character when they are easy, and well within a trial when they are not.
 */
#define LEAST_REST_S 0.09
#define MOST_REST_S 1.2
/* The effort that a second of audio may cost, in steps: a fiftieth or so of one processor. */
#define STEPS_A_SECOND 80e3
/* No look costs more than this, however many peaks speech or music offers. */
#define MOST_STEPS_A_LOOK 1e5
/* Told tones are tried this often even if they make no peak. */
#define TOLD_TRIAL_EVERY_S 0.5
/* They are tried as if the noise were this share of the floor, which also lets noise itself print.
 */
#define CROWDED_FLOOR 0.25
/* Within this share of the speed, two frequencies are one tone. */
#define SAME_TONE_BAUDS 0.75
/* Suspects this close to one that has been tried would be moved to the same tones. */
#define SAME_SUSPECT_HZ 8.0

enum { MOST_TRIED = 256 };

struct finder {
    const settings *set;
    const working_audio *audio;
    survey *surveys;
    trial trial;
    double next_look_s, next_told_trial_s;
    size_t peaks_done; /* by a look that had to stop: the next takes the first, then the rest */
    bool saw_reversed;
};

/* One look at one side. */
typedef struct {
    finder *self;
    search_terms terms;
    survey *band;
    peak peaks[MAX_PEAKS];
    size_t peak_count;
    suspect tried[MOST_TRIED];
    size_t tried_count;
} look;

finder *finder_create(const settings *set, const working_audio *audio)
{
    finder *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    self->audio = audio;
    self->surveys = calloc(audio->count, sizeof *self->surveys);
    bool made = self->surveys && trial_init(&self->trial, audio->rate_hz, set->told.baud);
    for (size_t side = 0; made && side < audio->count; side++)
        made = survey_init(&self->surveys[side], &audio->side[side], audio->rate_hz, audio->block);
    if (made)
        return self;
    finder_destroy(self);
    return NULL;
}

void finder_destroy(finder *self)
{
    if (!self)
        return;
    for (size_t side = 0; self->surveys && side < self->audio->count; side++)
        survey_free(&self->surveys[side]);
    free(self->surveys);
    trial_free(&self->trial);
    free(self);
}

bool finder_is_due(const finder *self)
{
    return working_audio_s(self->audio) >= self->next_look_s;
}

bool finder_saw_reversed(const finder *self)
{
    return self->saw_reversed;
}

static bool holds_tone(const rtty_signal *signal, rtty_tones keyed, double hz)
{
    const double reach_hz = SAME_TONE_BAUDS * signal->baud;
    return (keyed != RTTY_TONES_SPACE && fabs(hz - signal->mark_hz) < reach_hz) ||
           (keyed != RTTY_TONES_MARK && fabs(hz - signal->space_hz) < reach_hz);
}

/* The time from which a tone is free of claims. */
static double free_from_s(const search_terms *terms, double hz)
{
    double from_s = terms->from_s;
    for (size_t i = 0; i < terms->claim_count; i++)
        if (holds_tone(&terms->claims[i].seen->signal, terms->claims[i].seen->keyed, hz))
            from_s = fmax(from_s, terms->claims[i].until_s);
    return from_s;
}

static double pair_free_from_s(const search_terms *terms, double mark_hz, double space_hz,
                               rtty_tones keyed)
{
    return fmax(free_from_s(terms, keyed == RTTY_TONES_SPACE ? space_hz : mark_hz),
                free_from_s(terms, keyed == RTTY_TONES_MARK ? mark_hz : space_hz));
}

/* False if the side has too little audio yet. */
static bool begin_look(look *now, finder *self, search_terms terms, size_t side)
{
    now->self = self;
    now->terms = terms;
    now->band = &self->surveys[side];
    now->tried_count = now->peak_count = 0;
    if (!survey_average(now->band, fmax(terms.from_s, working_audio_s(self->audio) - AVERAGE_S)))
        return false;
    const size_t count = survey_peaks(now->band, settings_bottom_hz(self->set),
                                      settings_top_hz(self->set), now->peaks);
    for (size_t i = 0; i < count; i++)
        if (isfinite(free_from_s(&terms, now->peaks[i].hz)))
            now->peaks[now->peak_count++] = now->peaks[i];
    return true;
}

static bool is_same_suspect(suspect a, suspect b, bool crossed)
{
    return a.keyed == b.keyed && (!crossed || a.keyed == RTTY_TONES_BOTH) &&
           fabs(a.tone_hz[0] - b.tone_hz[crossed]) < SAME_SUSPECT_HZ &&
           fabs(a.tone_hz[1] - b.tone_hz[!crossed]) < SAME_SUSPECT_HZ;
}

/* Notes a suspect. False if it has been tried already. */
static bool is_new(look *now, suspect pair)
{
    for (size_t i = 0; i < now->tried_count; i++)
        if (is_same_suspect(pair, now->tried[i], false) ||
            is_same_suspect(pair, now->tried[i], true))
            return false;
    if (now->tried_count == MOST_TRIED)
        return false;
    now->tried[now->tried_count++] = pair;
    return true;
}

/* Whether a reading is of a signal that is claimed, or only an echo of one. */
static bool is_taken(const look *now, const sighting *seen, double from_s)
{
    for (size_t i = 0; i < now->terms.claim_count; i++)
        if (sighting_is_echo(seen, now->terms.claims[i].seen))
            return true;
    return pair_free_from_s(&now->terms, seen->signal.mark_hz, seen->signal.space_hz, seen->keyed) >
           from_s;
}

static verdict judge(look *now, reading *read)
{
    finder *self = now->self;
    const rtty_signal *signal = &read->seen.signal;
    if (!suspects_allow(self->set, signal->mark_hz, signal->space_hz))
        return VERDICT_NO;
    read->seen.side = (size_t)(now->band - self->surveys);
    const double now_s = now->terms.last_chance ? INFINITY : working_audio_s(self->audio);
    const verdict given = verdict_on(read, self->set, now_s);
    self->saw_reversed |= given == VERDICT_REVERSED;
    return given;
}

static verdict try_suspect(look *now, suspect pair, reading *read)
{
    trial *court = &now->self->trial;
    pair.from_s = pair_free_from_s(&now->terms, pair.tone_hz[MARK_TONE], pair.tone_hz[SPACE_TONE],
                                   pair.keyed);
    if (!isfinite(pair.from_s) || !is_new(now, pair))
        return VERDICT_NO;
    trial_open(court, now->band, pair, &now->self->set->told);
    verdict given = VERDICT_NO;
    for (size_t rank = 0; rank < RANKED_FORMATS && given == VERDICT_NO; rank++) {
        if (!trial_read(court, rank, read))
            continue;
        if (is_taken(now, &read->seen, pair.from_s))
            break;
        given = judge(now, read);
    }
    return given;
}

/* Of a peak's suspects, the first with two tones that is confirmed; else the best with one. */
static verdict try_suspects(look *now, const suspect *pairs, size_t count, sighting *out)
{
    verdict best = VERDICT_NO;
    double best_evidence = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        reading read;
        const verdict given = try_suspect(now, pairs[i], &read);
        if (given == VERDICT_NO)
            continue;
        const bool whole = read.seen.keyed == RTTY_TONES_BOTH;
        if (whole || read.found.over_keying > best_evidence) {
            best = given;
            best_evidence = read.found.over_keying;
            *out = read.seen;
        }
        if (whole)
            break;
    }
    return best;
}

static verdict try_peak(look *now, size_t anchor, sighting *out)
{
    suspect pairs[MAX_SUSPECTS];
    const size_t count =
        suspects_of_peak(now->self->set, now->band, now->peaks, now->peak_count, anchor, pairs);
    return try_suspects(now, pairs, count, out);
}

/* In a crowded band no peak stands out, and what seems the floor is mostly other signals. */
static bool try_told_tones(look *now, sighting *out)
{
    const settings *set = now->self->set;
    const suspect told = {
        {[MARK_TONE] = set->told.mark_hz, [SPACE_TONE] = set->told.space_hz}, set->config.only, 0};
    if (set->config.squelch > 0 && !survey_is_raised(now->band, set->told.mark_hz) &&
        !survey_is_raised(now->band, set->told.space_hz))
        return false;
    sounding *heard = &now->self->trial.heard;
    now->tried_count = 0;
    heard->floor_share = CROWDED_FLOOR;
    const verdict given = try_suspects(now, &told, 1, out);
    heard->floor_share = 1;
    return given == VERDICT_YES;
}

static bool look_at_side(finder *self, search_terms terms, size_t side, bool try_told,
                         sighting *out)
{
    const settings *set = self->set;
    look now;
    if (!begin_look(&now, self, terms, side))
        return false;
    const size_t skipped = self->peaks_done;
    self->peaks_done = 0;
    for (size_t anchor = 0;
         anchor<now.peak_count; anchor = anchor + 1> skipped ? anchor + 1 : skipped) {
        if ((double)self->trial.heard.work > MOST_STEPS_A_LOOK && !terms.last_chance &&
            anchor > skipped) {
            self->peaks_done = anchor;
            break;
        }
        const verdict given = try_peak(&now, anchor, out);
        if (given == VERDICT_YES)
            return true;
        /* A lesser signal must not be taken while the strongest is about to be confirmed. */
        if (given != VERDICT_NO && !set->config.all)
            return false;
    }
    return try_told && try_told_tones(&now, out);
}

bool finder_look(finder *self, search_terms terms, sighting *out)
{
    const double now_s = working_audio_s(self->audio);
    const bool try_told =
        !settings_search(self->set) && (now_s >= self->next_told_trial_s || terms.last_chance);
    if (try_told)
        self->next_told_trial_s = now_s + TOLD_TRIAL_EVERY_S;
    bool found = false;
    size_t work = 0;
    for (size_t side = 0; side < self->audio->count; side++) {
        sighting seen;
        self->trial.heard.work = 0;
        if (look_at_side(self, terms, side, try_told, &seen) &&
            (!found || seen.snr_db > out->snr_db)) {
            *out = seen;
            found = true;
        }
        work += self->trial.heard.work;
    }
    self->next_look_s =
        found ? now_s : now_s + clamp((double)work / STEPS_A_SECOND, LEAST_REST_S, MOST_REST_S);
    return found;
}

static evidence check(finder *self, const sighting *copied, rtty_tones keyed, double from_s)
{
    const rtty_signal *signal = &copied->signal;
    const suspect pair = {
        {[MARK_TONE] = signal->mark_hz, [SPACE_TONE] = signal->space_hz}, keyed, from_s};
    return trial_check(&self->trial, &self->surveys[copied->side], pair, signal->baud,
                       signal_bits(signal));
}

health finder_audit(finder *self, sighting *copied, double from_s)
{
    if (!survey_average(&self->surveys[copied->side], from_s))
        return HEALTH_SOUND;
    const rtty_tones only = self->set->config.only;
    evidence found = check(self, copied, only, from_s);
    health state = verdict_on_audit(&found);
    /* A tone may be lost or jammed. One that was not known to be must leave the other sound. */
    for (rtty_tones keyed = RTTY_TONES_MARK; keyed <= RTTY_TONES_SPACE; keyed++) {
        if (only != RTTY_TONES_BOTH || state < HEALTH_POOR)
            break;
        const evidence alone = check(self, copied, keyed, from_s);
        const health own = verdict_on_audit(&alone);
        if (keyed == copied->keyed ? own < state : alone.count && own == HEALTH_SOUND) {
            found = alone;
            state = own;
        }
    }
    if (found.count == 0 || state >= HEALTH_POOR)
        return state;
    copied->snr_db = found.snr_db;
    if (found.keyed == RTTY_TONES_BOTH)
        copied->keyed = RTTY_TONES_BOTH;
    return copied->keyed == only ? state : HEALTH_UNPROVEN;
}

bool finder_reconsider(finder *self, const sighting *copied, search_terms terms, sighting *out)
{
    look now;
    self->trial.heard.work = 0;
    if (!begin_look(&now, self, terms, copied->side))
        return false;
    size_t anchor = 0;
    while (anchor < now.peak_count &&
           !holds_tone(&copied->signal, copied->keyed, now.peaks[anchor].hz))
        anchor++;
    if (anchor == now.peak_count || try_peak(&now, anchor, out) != VERDICT_YES)
        return false;
    if (out->keyed != RTTY_TONES_BOTH || sighting_is_same(&copied->signal, &out->signal))
        return false;
    return copied->keyed != RTTY_TONES_BOTH || !sighting_repeats(out, copied);
}
