#include "rx/acquire/attempt.h"

#include "rx/acquire/mistuning.h"
#include "rx/acquire/screening.h"

/* A trial starts this long before the signal seems to, since a faint start is hard to place. */
#define RISE_MARGIN_S 0.5
/* A channel has this long to explain a signal on its tones, before the signal gets a trial. */
#define CHANNEL_WAIT_S 1.5
/* A tone that is heard alone has this long to show its partner. */
#define PARTNER_WAIT_S 1.0
/*
 * A pair shows in the spectrum a character or two before any trial can prove it, and the peaks of a
 * signal's onset soon move. So a new pair's first trial waits this long.
 */
#define SETTLING_S 0.17
/* A leading speed may be the wrong one, so it puts off a whole trial for at most this long. */
#define LONGEST_DEFERRAL_S 0.7
/*
 * Nearer than this to a tone that is being copied, a signal's filter hears that tone less than 8 dB
 * down. Such a signal is either too weak to be read, or soon spoils that copy and ends its claim.
 */
#define CLEARANCE_BAUDS 0.67
/* Stations that take turns on one frequency seldom change the format. In nats. */
#define CHANGE_PRIOR_COST 10.0

bool attempt_is_due(const look *now, const candidate *pair, tried_pair *record, bool at_once)
{
    /* At the end of the audio no pair will have another chance. */
    const double waited_s = now->final ? TRIAL_S : now->now_s - record->due_s;
    const size_t this_look = now->shared->look_number;
    const bool is_resting = waited_s < 0 || record->deferred_look_number == this_look;
    if ((is_resting && !at_once) || record->look_number == this_look)
        return false;
    record->correlation = pair->keyed == RTTY_TONES_BOTH
                              ? survey_correlation(now->band, pair->tone_hz[0], pair->tone_hz[1])
                              : 0;
    /* A modem's tones alternate too fast for the survey to show, so other evidence stands in. */
    const double correlation = pair->mode || tried_leads_plainly(record) ? -1 : record->correlation;
    return budget_allows(&now->shared->budget, (prospect){correlation, fmax(0, waited_s)});
}

/* A trial may have moved to tones that are claimed, or that are distortion of claimed tones. */
static bool is_taken(const look *now, const sighting *seen)
{
    const candidate heard = candidate_of(seen);
    const bool mark_is_louder = survey_power(now->band, seen->signal.mark_hz) >
                                survey_power(now->band, seen->signal.space_hz);
    return isinf(claims_pair_free_s(now->taken, heard.tone_hz, heard.keyed)) ||
           look_is_product(now, heard.tone_hz[mark_is_louder ? MARK_TONE : SPACE_TONE]);
}

/* Why a signal that a trial has found is not to be proposed, or NULL. */
static const char *objection_to(const look *now, const trial_result *result)
{
    const settings *set = now->shared->set;
    const rtty_signal *signal = &result->seen.signal;
    if (is_taken(now, &result->seen))
        return "taken";
    if (now->any_shift ? result->seen.keyed != RTTY_TONES_BOTH
                       : !settings_mode_of(set, signal)->has_one_tone &&
                             !candidates_allow(set, signal->mark_hz, signal->space_hz))
        return "not-as-told";
    return mistuning_of(set, result, now->taken->has_copied, now->shared->report);
}

/* How long a signal must have lasted to be tried. `watched` says that a channel is on its tones. */
static double wait_s(const look *now, const candidate *pair, bool watched)
{
    if (now->final)
        return 0;
    if (watched)
        return CHANNEL_WAIT_S;
    return pair->keyed != now->shared->set->config.only ? PARTNER_WAIT_S : 0;
}

static bool is_long_shot(const look *now, const candidate *pair, const tried_pair *record,
                         screening screened)
{
    return !record->has_heard_keying &&
           (screened.is_unlikely || (now->has_voice && !pair->mode && !tried_alternates(record)));
}

static void charge(const look *now, size_t work, bool is_wasted)
{
    now->shared->work += work;
    budget_spend(&now->shared->budget, work, is_wasted);
}

/*
 * The first few trials of a new signal would only find that it needs more audio. Its likeliest
 * formats can show that alone, for a small part of the cost of ranking them all.
 */
static bool is_too_soon(const look *now, candidate pair, trial_terms terms, tried_pair *record)
{
    finder_state *shared = now->shared;
    const double waited_s = now->now_s - record->tried_s;
    const bool is_new = record->look_number == 0;
    if (!now->will_recur || !trials_rank_speeds(&shared->trials, &pair) ||
        waited_s > LONGEST_DEFERRAL_S || (!is_new && record->outcome != TRIAL_OPEN))
        return false;
    if (is_new && waited_s < SETTLING_S)
        return true;
    size_t work;
    const bool needs_more =
        trials_need_more_audio(&shared->trials, pair, terms, &record->lead, &work);
    charge(now, work, false);
    return needs_more;
}

/* Runs the trial, charges it to the budget, and refuses a signal that is not wanted. */
static void run_trial(const look *now, candidate pair, trial_terms terms, bool long_shot,
                      trial_result *result)
{
    finder_state *shared = now->shared;
    trials_run(&shared->trials, pair, terms, result);
    charge(now, result->work, long_shot && !trial_has_heard_keying(result));
    const char *objection = result->outcome == TRIAL_REFUSED ? NULL : objection_to(now, result);
    if (objection)
        trials_overrule(&shared->trials, pair, terms, result, objection);
}

void attempt_pair(look *now, candidate pair, double free_s, tried_pair *record, bool at_once,
                  sighting *seen)
{
    const finder_state *shared = now->shared;
    const double earliest_s = fmax(free_s, now->now_s - TRIAL_S);
    const double rise_s =
        survey_rise_s(now->band, pair.tone_hz + (pair.keyed == RTTY_TONES_MARK),
                      pair.keyed == RTTY_TONES_BOTH ? TONES : 1, earliest_s, now->now_s);
    /* A fast modem waits for no channel: it spreads over the tones of many, and may be brief. */
    const bool watched = !pair.mode && claims_watch(now->taken, pair.tone_hz);
    if (now->now_s < rise_s + wait_s(now, &pair, watched)) {
        now->has_put_off |= watched && isfinite(rise_s);
        return;
    }
    const screening screened =
        screen_pair(now->band, &pair, record->correlation, fmin(rise_s, now->now_s));
    const bool long_shot = is_long_shot(now, &pair, record, screened);
    if (long_shot && !budget_allows_long_shot(&shared->budget))
        return;
    const double clearance_hz = claims_clearance_hz(now->taken, pair.tone_hz, pair.keyed);
    const trial_terms terms = {
        .top_baud = fmin(screened.top_baud, pair.mode ? INFINITY : clearance_hz / CLEARANCE_BAUDS),
        .audio = &shared->audio->side[now->side],
        .from_s = fmax(earliest_s, rise_s - RISE_MARGIN_S),
        .prior_cost = watched && !now->final && now->taken->has_copied ? CHANGE_PRIOR_COST : 0,
        .rival_merit = tried_rival_merit(&shared->tried, record, shared->look_number),
        .narrow = record->narrow,
        .was_unexplained = tried_was_unexplained(&shared->tried, record, now->now_s),
        .is_joined_late = earliest_s > fmax(free_s, rise_s - RISE_MARGIN_S),
        .final = now->final};
    if (!at_once && is_too_soon(now, pair, terms, record)) {
        record->deferred_look_number = shared->look_number;
        now->has_put_off |= tried_alternates(record);
        return;
    }
    trial_result result;
    run_trial(now, pair, terms, long_shot, &result);
    tried_note(record, &result, shared->look_number, now->now_s);
    if (result.outcome == TRIAL_PASSED) {
        *seen = result.seen;
        seen->side = now->side;
    }
}
