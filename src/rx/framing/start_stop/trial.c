#include "rx/framing/start_stop/trial.h"

#include "code/signal.h"
#include "rx/framing/start_stop/framing.h"
#include "rx/framing/start_stop/ranking.h"
#include "rx/framing/start_stop/replay.h"
#include "rx/framing/start_stop/stranger.h"
#include "rx/framing/start_stop/verdict.h"

/*
 * The formats are ranked again if the pair's shift was wrong by more than this share of the speed.
 */
#define MISLEADING_BAUDS 0.3
/*
 * The formats are also ranked again if the shift was wrong by this share of itself, since close
 * tones can then be taken crosswise.
 */
#define MISLEADING_SHARE 0.15
enum { MAX_RANKINGS = 3 };

/* Tones that were not told could have been any of some hundreds of pairs. */
#define SEARCH_PRIOR_COST 5.0
/* A signal that is read at too low a speed never has this margin, since its bits blur in a unit. */
#define FAIR_MARGIN 12.0
/* At too low a speed a signal never beats other modes by this, unless its tones are close there. */
#define PLAIN_EVIDENCE 12.0

/* Flutter is suspected where some keying scores this much, on tones that are this unsteady. */
#define FLUTTER_RIVAL_MERIT 25.0
#define FLUTTER_SCINTILLATION 0.35
/*
 * Flutter has this prior cost, in nats: few paths have it, and its trial has fewer rivals to beat.
 */
#define FLUTTER_PRIOR_COST 10.0
/* A sweep or a chord is as unsteady, but has less contrast between on and off, or less margin. */
#define MIN_FLUTTER_SNR 2.2
#define MIN_FLUTTER_MARGIN 1.0

static void destroy(void *object)
{
    trial *self = object;
    envelopes_free(&self->heard);
    free_aligned(self);
}

static void *create(const settings *set, double rate_hz)
{
    trial *self = allocate_aligned(sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    if (envelopes_init(&self->heard, rate_hz, 1))
        return self;
    destroy(self);
    return NULL;
}

static void add_character(trial *self, character_run *run, int64_t end)
{
    if (run->count == MAX_SIGHTED)
        return;
    envelope_character *read = &self->characters[run->count++];
    *read = character_read(&self->heard, self->searches, end);
    self->shapes.each[self->shapes.count++] =
        character_shape(read, &self->heard, self->searches, end);
}

static bool ends_in_other_keying(const frame_search *search)
{
    for (int rival = 0; rival < NOISE; rival++)
        if (search->absent[rival].score > search->absent[NOISE].score)
            return true;
    return false;
}

static format_reading read_as(trial *self, format chosen)
{
    const settings *set = self->set;
    envelope_squelch squelch;
    envelope_squelch_start(&squelch, &self->heard, self->searches, settings_strictness(set),
                           fmax(0, chosen.prior_cost) +
                               (settings_search(set) ? SEARCH_PRIOR_COST : 0));
    replay_start(self, &chosen, 1);
    character_run run = {self->characters, 0};
    shapes_start(&self->shapes, chosen.bits);
    pending_characters pending;
    for (bool more = true; more;) {
        /* A review for each character is often enough. */
        for (unsigned unit = 0; unit < chosen.bits && more; unit++)
            more = replay_advance(self, 1);
        const bool final = self->terms.final && !more;
        for (envelope_squelch_review(&squelch, final, &pending); pending.ready;
             envelope_squelch_review(&squelch, final, &pending)) {
            add_character(self, &run, pending.ends[0]);
            envelope_squelch_take(&squelch, &pending);
        }
    }
    self->present = pending.present;
    self->followed = !pending.present && ends_in_other_keying(self->searches);
    const bool passed = run.count > 0;
    for (size_t n = 0; n < pending.count; n++)
        add_character(self, &run, pending.ends[n]);
    return (format_reading){run, passed};
}

static void describe(const trial *self, character_run run, format chosen, sighting *seen)
{
    const rtty_signal *told = &self->set->told;
    const sender_estimate sender = sender_measure(run, chosen.baud);
    *seen = (sighting){.signal = *told};
    seen->signal.baud = chosen.baud;
    sighting_set_tones(seen, &sender);
    qrm_note(&seen->qrm, &self->heard, run, &sender);
    for (size_t n = 0; n < run.count; n++)
        sighting_add(seen, (timed_code){run.characters[n].start_s, run.characters[n].code});
    if (told->code == RTTY_CODE_AUTO)
        formats_name_code(seen, chosen.bits);
    signal_fill_usual(&seen->signal);
}

static bool is_hopeless(const trial *self, format best)
{
    return best.merit <= self->rival_merit - HOPELESS;
}

/* Whether a reading is so clear that no group of speeds after this one need be tried. */
static bool settles_speed(const trial *self, speed_group group, format best, character_run run)
{
    const double evidence = best.merit - self->rival_merit;
    if (run.count == 0 || evidence <= 0)
        return false;
    const bool fair = usual_margin(run) > FAIR_MARGIN;
    return fair || (group >= FAST_SPEEDS && evidence > PLAIN_EVIDENCE &&
                    !is_close(candidate_shift_hz(&self->pair), best.baud));
}

/*
 * A higher speed hears a wider band. It takes a neighbour for part of the signal, and when the
 * modulation index is low both its filters hear both tones; either way it scores what is not there.
 * So higher speeds, which also cost the most, are tried only if no lower one reads clearly.
 */
static format_reading read_as_best(trial *self, ranking *ranked)
{
    *ranked = ranking_of_none();
    self->rival_merit = self->terms.rival_merit;
    self->top_keying_merit = 0;
    self->has_passed_speed = false;
    format_reading read = {0};
    const speed_group last = self->in_flutter ? SLOW_SPEEDS : LOW_INDEX_SPEEDS;
    for (speed_group group = SLOW_SPEEDS; group <= last; group++) {
        const bool better = rank_formats(self, group, ranked);
        if (is_hopeless(self, ranked->best))
            read = (format_reading){0};
        else if (better)
            read = read_as(self, ranked->best);
        if (settles_speed(self, group, ranked->best, read.run))
            break;
    }
    return read;
}

/* Moves the pair to the tones that were heard. Returns by how much its shift was wrong. */
static double correct_tones(candidate *pair, const rtty_signal *heard, unsigned mark)
{
    const double tried_hz = candidate_shift_hz(pair);
    pair->tone_hz[mark] = heard->mark_hz;
    pair->tone_hz[!mark] = heard->space_hz;
    return fabs(candidate_shift_hz(pair) - tried_hz);
}

static void try_formats(trial *self, trial_result *out)
{
    for (int round = 0; round < MAX_RANKINGS; round++) {
        ranking ranked;
        const format_reading read = read_as_best(self, &ranked);
        const format best = ranked.best;
        out->merit = best.merit;
        out->baud = best.baud;
        if (read.run.count == 0) {
            out->outcome = TRIAL_REFUSED;
            out->rule = is_hopeless(self, best) ? "other-mode" : "no-characters";
            return;
        }
        describe(self, read.run, best, &out->seen);
        out->reversed = best.mark != MARK_TONE;
        verdict_judge(self, ranked, read, out);
        if (correct_tones(&self->pair, &out->seen.signal, best.mark) <
            fmin(MISLEADING_BAUDS * best.baud, MISLEADING_SHARE * fabs(out->seen.signal.shift_hz)))
            return;
    }
}

/*
 * Flutter leaves no phase and no steady level, so a teleprinter shows only by a clock and two
 * tones.
 */
static bool is_teleprinter_in_flutter(character_run run, double baud)
{
    const sender_estimate sender = sender_measure(run, baud);
    return sender_is_machine(run) && sender.keyed == RTTY_TONES_BOTH &&
           sender.unit_snr > MIN_FLUTTER_SNR && usual_margin(run) > MIN_FLUTTER_MARGIN;
}

/*
 * Flutter smears each tone, and fades it afresh in every unit. Keying with free edges can then pick
 * out the peaks, and so outscores a true clock. In a wide bank the fades average out.
 */
static void try_in_flutter(trial *self, candidate pair, trial_result *out)
{
    self->in_flutter = true;
    self->pair = pair;
    self->terms.prior_cost += FLUTTER_PRIOR_COST;
    self->terms.rival_merit = 0;
    trial_result wide = {0};
    try_formats(self, &wide);
    if (wide.outcome == TRIAL_PASSED &&
        is_teleprinter_in_flutter((character_run){self->characters, wide.seen.count}, wide.baud))
        *out = wide;
}

static void begin(trial *self, candidate pair, trial_terms terms)
{
    self->pair = pair;
    self->terms = terms;
    self->work = 0;
    self->in_flutter = false;
    self->scintillation = 0;
    self->ranks_all_speeds = false;
}

/*
 * A lead of mark and one character may score a little under noise, so a format leads if it is
 * within chance of its rivals. A prior cost takes that allowance away: it shows that a channel is
 * on these tones, and may claim them again before a trial that has been put off.
 */
static bool leads(const trial *self, format best)
{
    return best.merit > self->rival_merit - fmax(0, CHANCE_EVIDENCE - self->terms.prior_cost);
}

/* The verdict on a reading, as if no formats were open but those that have been ranked. */
static trial_outcome judge_so_far(trial *self, ranking ranked, format_reading read)
{
    trial_result result = {.baud = ranked.best.baud};
    if (read.run.count > 0 && leads(self, ranked.best)) {
        describe(self, read.run, ranked.best, &result.seen);
        verdict_judge(self, ranked, read, &result);
    }
    return result.outcome;
}

static trial_outcome try_leader(trial *self, leading_format lead)
{
    ranking ranked = ranking_of_none();
    if (!formats_find(self->set, &self->pair, lead, &ranked.best))
        return TRIAL_REFUSED;
    self->rival_merit = self->terms.rival_merit;
    const format_reading read = read_as(self, ranked.best);
    replay_score(self, &ranked.best, 1);
    return judge_so_far(self, ranked, read);
}

static trial_outcome try_nearest_speeds(trial *self, leading_format *lead)
{
    ranking ranked = ranking_of_none();
    self->rival_merit = self->terms.rival_merit;
    rank_speeds_near(self, lead->baud, &ranked);
    const format best = ranked.best;
    if (!leads(self, best))
        return TRIAL_REFUSED;
    const format_reading read = read_as(self, best);
    /* If only other formats keep it from passing, they must be ranked next time too. */
    ranking alone = ranking_of_none();
    alone.best = best;
    if (judge_so_far(self, alone, read) == TRIAL_OPEN) {
        *lead = (leading_format){best.baud, best.bits, self->pair.tone_hz[best.mark]};
        return TRIAL_OPEN;
    }
    return judge_so_far(self, ranked, read);
}

/* What is not proved against a few formats will seldom be proved against them all. */
static bool needs_more_audio(void *object, candidate pair, trial_terms terms, leading_format *lead,
                             size_t *work)
{
    trial *self = object;
    begin(self, pair, terms);
    trial_outcome outcome = try_leader(self, *lead);
    if (outcome == TRIAL_REFUSED) {
        lead->bits = 0;
        outcome = try_nearest_speeds(self, lead);
    }
    *work = self->work;
    return outcome == TRIAL_OPEN;
}

static void run_trial(void *object, candidate pair, trial_terms terms, trial_result *out)
{
    trial *self = object;
    begin(self, pair, terms);
    try_formats(self, out);
    /* One tone of each of two senders can pass for a signal, which only faster rivals expose. */
    if (out->outcome == TRIAL_PASSED && self->has_passed_speed &&
        usual_margin((character_run){self->characters, out->seen.count}) <= FAIR_MARGIN) {
        self->ranks_all_speeds = true;
        self->pair = pair;
        try_formats(self, out);
    }
    out->rival_merit = self->rival_merit;
    if (out->outcome != TRIAL_PASSED && self->rival_merit > FLUTTER_RIVAL_MERIT &&
        self->scintillation > FLUTTER_SCINTILLATION)
        try_in_flutter(self, pair, out);
    out->work = self->work;
}

const trial_verbs start_stop_trial = {create, run_trial, destroy, needs_more_audio};
