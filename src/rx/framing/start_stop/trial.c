#include "rx/framing/start_stop/trial.h"

#include "code/nominal.h"
#include "code/signal.h"
#include "rx/framing/scrutiny.h"
#include "rx/framing/start_stop/frame_evidence.h"
#include "rx/framing/start_stop/framing.h"
#include "rx/framing/start_stop/ranking.h"
#include "rx/framing/start_stop/replay.h"
#include "rx/framing/start_stop/stranger.h"

/* A shift that was wrong by more than this may have misled the ranking. */
#define MISLEADING_BAUDS 0.3
/* So may one that was wrong by this share of itself: close tones can then be taken crosswise. */
#define MISLEADING_SHARE 0.15
enum { MOST_RANKINGS = 3 };

/* Tones that were not told could have been any of some hundreds of pairs. */
#define SEARCH_PRIOR_COST 5.0
/* Chance never reads with margins like this, so a clear message of a word or less will do. */
#define CLEAR_MARGIN 20.0
/* Only their steady level tells tones under a baud apart from narrow noise. */
#define STEADY_MARGIN 6.0
/* A faster signal never reads with margins like this, since its bits blur within a unit. */
#define FAIR_MARGIN 12.0
/* Nor does it beat the other modes by this much, unless its tones are close at that speed. */
#define PLAIN_EVIDENCE 12.0
/* Close tones with less margin than this are a carrier and its beats, which spell nothing. */
#define LEAST_CLOSE_MARGIN 1.5

/* A synchronous mode's bits frame by chance for up to this many nats in an hour. */
#define LEAST_FRAME_EVIDENCE 16.0
/* Up to this speed a typist's pauses may be as short as the gaps in such bits. */
#define FASTEST_TYPED_BAUD 80.0
/* Tones that have sounded for this long before the first character were something else's. */
#define LATE_ARRIVAL_S 1.0

/* A format that leads by less is not trusted until its signal has ended or has run this long. */
#define SURE_LEAD 10.0
#define MOST_DOUBT_S 2.5
/* Nor is one that leads by less than this share: a run of figures may frame upside down as well. */
#define SURE_LEAD_SHARE 0.03
/* Even then one that is not clear must fit one speed best by this, or by the cost of a change. */
#define LEAST_SPEED_LEAD 4.0
/* Enough ASCII to show whether the top bit is parity. */
enum { ENOUGH_FOR_PARITY = 10 };

/* Flutter is suspected where some keying scores this much, on tones that are this unsteady. */
#define FLUTTER_RIVAL_MERIT 25.0
#define FLUTTER_SCINTILLATION 0.35
/* Few paths have it, and a trial for it has fewer rivals to beat. In nats. */
#define FLUTTER_PRIOR_COST 10.0
/* A sweep or a chord is as unsteady, but has less contrast between on and off, or less margin. */
#define LEAST_FLUTTER_SNR 2.2
#define LEAST_FLUTTER_MARGIN 1.0

typedef struct {
    character_run run;
    bool passed; /* the squelch gave out the first of them */
} reading;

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

static reading read_as(trial *self, format chosen)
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
    return (reading){run, passed};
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

static double now_s(const trial *self)
{
    return (double)self->terms.audio->end / self->heard.bank.tuners->rate_hz;
}

/* A typist who rests on mark has not, nor has a slower signal whose start has framed clearly. */
static bool has_ended(const trial *self, character_run run)
{
    return self->terms.final || (!self->present && !self->followed &&
                                 now_s(self) > run.characters[run.count - 1].end_s + ENDED_S);
}

/* A geometric mean, which a few clear characters cannot lift. */
static double usual_margin(character_run run)
{
    double sum = 0;
    for (size_t n = 0; n < run.count; n++)
        sum += log1pf(run.characters[n].margin);
    return expm1(sum / (double)run.count);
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
static reading read_as_best(trial *self, ranking *ranked)
{
    *ranked = (ranking){{.merit = -INFINITY}, -INFINITY, -INFINITY};
    self->rival_merit = self->terms.rival_merit;
    self->top_keying_merit = 0;
    self->has_passed_speed = false;
    reading read = {0};
    const speed_group last = self->in_flutter ? SLOW_SPEEDS : LOW_INDEX_SPEEDS;
    for (speed_group group = SLOW_SPEEDS; group <= last; group++) {
        const bool better = rank_formats(self, group, ranked);
        if (is_hopeless(self, ranked->best))
            read = (reading){0};
        else if (better)
            read = read_as(self, ranked->best);
        if (settles_speed(self, group, ranked->best, read.run))
            break;
    }
    return read;
}

static bool is_proved(const trial *self, double evidence, character_run run)
{
    const bool is_whole_and_clear = has_ended(self, run) && usual_margin(run) > CLEAR_MARGIN;
    return evidence > (is_whole_and_clear ? 0 : CHANCE_EVIDENCE) +
                          CHANCE_A_CHARACTER * (double)run.count + self->terms.prior_cost;
}

/* More audio would bring more evidence, but no clearer bits. */
static bool is_blurred(character_run run, const rtty_signal *signal)
{
    const double least = has_low_modulation_index(signal->shift_hz, signal->baud) ? STEADY_MARGIN
                         : is_close(signal->shift_hz, signal->baud) ? LEAST_CLOSE_MARGIN
                                                                    : 0;
    return usual_margin(run) < least;
}

/* Until one unit has stood alone between two edges, the signal may have half the speed. */
static bool shows_one_unit(character_run run, unsigned bits)
{
    for (size_t n = 0; n < run.count; n++) {
        /* Idle mark, the start, the code and the stop, from the lowest bit up. */
        const unsigned units = 1 | run.characters[n].code << 2 | ~0U << (bits + 2);
        const unsigned edges = (units ^ units >> 1) & ~(~0U << (bits + 2));
        if (edges & edges >> 1)
            return true;
    }
    return false;
}

static bool is_format_sure(const trial *self, ranking ranked, character_run run,
                           const sighting *seen)
{
    const settings *set = self->set;
    if (has_ended(self, run) || now_s(self) > run.characters->start_s + MOST_DOUBT_S)
        return ranked.best.merit - ranked.other_speed_merit >
                   fmax(LEAST_SPEED_LEAD, self->terms.prior_cost) ||
               usual_margin(run) > CLEAR_MARGIN;
    const bool parity_open = set->told.code == RTTY_CODE_AUTO &&
                             !signal_is_five_unit(&seen->signal) && run.count < ENOUGH_FOR_PARITY;
    const bool partner_open = settings_search(set) && seen->keyed != set->config.only;
    const bool speed_open = set->told.baud == 0 && !shows_one_unit(run, ranked.best.bits);
    const double sure_lead = fmax(SURE_LEAD, SURE_LEAD_SHARE * ranked.best.merit);
    return ranked.best.merit - ranked.next_merit > sure_lead && !parity_open && !partner_open &&
           !speed_open;
}

/* Moves the pair to the tones that were heard. Returns by how much its shift was wrong. */
static double correct(candidate *pair, const rtty_signal *heard, unsigned mark)
{
    const double error_hz = heard->shift_hz - (pair->tone_hz[!mark] - pair->tone_hz[mark]);
    pair->tone_hz[mark] = heard->mark_hz;
    pair->tone_hz[!mark] = heard->space_hz;
    return fabs(error_hz);
}

/* A trial's audio begins just before its tones do. */
static bool lies_amid_other_keying(const trial *self, character_run run, double baud)
{
    const double arrived_s = run.characters->start_s - run.characters->lead_units / baud;
    return self->followed || arrived_s > self->terms.from_s + LATE_ARRIVAL_S;
}

/*
 * Whether a run may have been picked out of a synchronous mode's bits, so that the rivals' word is
 * not enough. A fast signal that goes on will soon have more characters to show.
 */
static bool framing_is_suspect(const trial *self, character_run run, const scrutiny *found,
                               frame_evidence frames, const rtty_signal *signal)
{
    if (frames.seems_synchronous || (frames.is_reversals && self->set->told.baud == 0) ||
        has_low_modulation_index(signal->shift_hz, signal->baud))
        return true;
    return signal->baud > FASTEST_TYPED_BAUD &&
           (!has_usual_speed(signal, &self->set->told) ||
            lies_amid_other_keying(self, run, signal->baud) ||
            (frames.keeps_unit_clock && !found->is_pattern && self->present && !self->terms.final));
}

static bool passes_scrutiny(const trial *self, character_run run, trial_result *out)
{
    const scrutiny found = scrutinise(&self->shapes);
    if (!scrutiny_allows(&found, self->set, &self->terms, out))
        return false;
    const bool rests = self->present && run.count < MAX_SIGHTED;
    const double tail_s = rests ? now_s(self) - run.characters[run.count - 1].end_s : 0;
    const frame_evidence frames =
        frame_evidence_of(run, &found.pattern, self->shapes.bits, out->baud, tail_s);
    const bool in_doubt = framing_is_suspect(self, run, &found, frames, &out->seen.signal);
    if (!in_doubt || frames.nats >= LEAST_FRAME_EVIDENCE)
        return true;
    scrutiny_withhold(&found, out);
    return false;
}

static void judge(const trial *self, ranking ranked, reading read, trial_result *out)
{
    const double evidence = ranked.best.merit - self->rival_merit;
    out->outcome = TRIAL_OPEN;
    if (!read.passed) {
        out->rule = "squelch";
    } else if (evidence < 0) {
        out->rule = "other-mode";
        out->outcome = TRIAL_REFUSED;
    } else if (is_blurred(read.run, &out->seen.signal)) {
        out->rule = "blurred";
        out->outcome = TRIAL_REFUSED;
    } else if (!is_proved(self, evidence, read.run)) {
        out->rule = "little-evidence";
    } else if (!is_format_sure(self, ranked, read.run, &out->seen)) {
        out->rule = "format-in-doubt";
    } else if (passes_scrutiny(self, read.run, out)) {
        out->rule = "proved";
        out->outcome = TRIAL_PASSED;
    }
}

static void try_formats(trial *self, trial_result *out)
{
    for (int round = 0; round < MOST_RANKINGS; round++) {
        ranking ranked;
        const reading read = read_as_best(self, &ranked);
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
        judge(self, ranked, read, out);
        if (correct(&self->pair, &out->seen.signal, best.mark) <
            fmin(MISLEADING_BAUDS * best.baud, MISLEADING_SHARE * fabs(out->seen.signal.shift_hz)))
            return;
    }
}

/* With no phase and no steady level, all that marks a teleprinter is a clock that keys two tones.
 */
static bool is_teleprinter_in_flutter(character_run run, double baud)
{
    const sender_estimate sender = sender_measure(run, baud);
    return sender_is_machine(run) && sender.keyed == RTTY_TONES_BOTH &&
           sender.unit_snr > LEAST_FLUTTER_SNR && usual_margin(run) > LEAST_FLUTTER_MARGIN;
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

static void run_trial(void *object, candidate pair, trial_terms terms, trial_result *out)
{
    trial *self = object;
    self->pair = pair;
    self->terms = terms;
    self->work = 0;
    self->in_flutter = false;
    self->scintillation = 0;
    try_formats(self, out);
    out->rival_merit = self->rival_merit;
    if (out->outcome != TRIAL_PASSED && self->rival_merit > FLUTTER_RIVAL_MERIT &&
        self->scintillation > FLUTTER_SCINTILLATION)
        try_in_flutter(self, pair, out);
    out->work = self->work;
}

const trial_verbs start_stop_trial = {create, run_trial, destroy};
