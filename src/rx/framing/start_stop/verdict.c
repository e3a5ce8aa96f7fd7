#include "rx/framing/start_stop/verdict.h"

#include "code/nominal.h"
#include "code/signal.h"
#include "rx/framing/scrutiny.h"
#include "rx/framing/start_stop/frame_evidence.h"

/* Chance never reads with margins like this, so a clear message of a word or less will do. */
#define CLEAR_MARGIN 20.0
/* A speed that was measured from the keying has been fitted to it, so it gains this much by chance.
 */
#define FITTED_SPEED_EVIDENCE 4.0
/* Tones under a baud apart need this margin: only a steady level tells them from narrow noise. */
#define STEADY_MARGIN 6.0
/* Close tones with less margin than this are a carrier and its beats, which spell nothing. */
#define MIN_CLOSE_MARGIN 1.5

/* A synchronous mode's bits frame by chance for up to this many nats in an hour. */
#define MIN_FRAME_EVIDENCE 16.0
/* Up to this speed a typist's pauses may be as short as the gaps in a synchronous mode's bits. */
#define FASTEST_TYPED_BAUD 80.0
/* Tones that have sounded for this long before the first character were something else's. */
#define LATE_ARRIVAL_S 1.0

/*
 * A format that leads by less than SURE_LEAD is trusted only once its signal has ended, or has run
 * for MAX_DOUBT_S.
 */
#define SURE_LEAD 10.0
#define MAX_DOUBT_S 2.5
/*
 * The lead must also be this share of the merit, since a run of figures may frame upside down too.
 */
#define SURE_LEAD_SHARE 0.03
/*
 * However long it has run, an unclear reading must beat every other speed by this, or by the
 * trial's prior cost if that is more.
 */
#define MIN_SPEED_LEAD 4.0
/* Enough ASCII to show whether the top bit is parity. */
enum { ENOUGH_FOR_PARITY = 10 };

static double now_s(const trial *self)
{
    return (double)self->terms.audio->end / self->heard.bank.tuners->rate_hz;
}

/*
 * Whether the signal is over. It is not while a typist rests on mark, nor while other keying
 * follows, which may be a slower signal whose start has framed clearly.
 */
static bool has_ended(const trial *self, character_run run)
{
    return self->terms.final || (!self->present && !self->followed &&
                                 now_s(self) > run.characters[run.count - 1].end_s + ENDED_S);
}

double usual_margin(character_run run)
{
    double sum = 0;
    for (size_t n = 0; n < run.count; n++)
        sum += log1pf(run.characters[n].margin);
    return expm1(sum / (double)run.count);
}

static bool is_proved(const trial *self, double evidence, character_run run,
                      const rtty_signal *signal)
{
    const double by_chance =
        CHANCE_EVIDENCE + (has_usual_speed(signal, &self->set->told) ? 0 : FITTED_SPEED_EVIDENCE);
    const bool is_whole_and_clear = has_ended(self, run) && usual_margin(run) > CLEAR_MARGIN;
    return evidence > (is_whole_and_clear ? 0 : by_chance) +
                          CHANCE_A_CHARACTER * (double)run.count + self->terms.prior_cost;
}

/* Whether the tones are too close to read. More audio would bring evidence, but no clearer bits. */
static bool is_blurred(character_run run, const rtty_signal *signal)
{
    const double least = has_low_modulation_index(signal->shift_hz, signal->baud) ? STEADY_MARGIN
                         : is_close(signal->shift_hz, signal->baud)               ? MIN_CLOSE_MARGIN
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
    if (has_ended(self, run) || now_s(self) > run.characters->start_s + MAX_DOUBT_S)
        return ranked.best.merit - ranked.other_speed_merit >
                   fmax(MIN_SPEED_LEAD, self->terms.prior_cost) ||
               usual_margin(run) > CLEAR_MARGIN;
    const bool parity_open = set->told.code == RTTY_CODE_AUTO &&
                             !signal_is_five_unit(&seen->signal) && run.count < ENOUGH_FOR_PARITY;
    const bool partner_open = settings_search(set) && seen->keyed != set->config.only;
    const bool speed_open = set->told.baud == 0 && !shows_one_unit(run, ranked.best.bits);
    const double sure_lead = fmax(SURE_LEAD, SURE_LEAD_SHARE * ranked.best.merit);
    return ranked.best.merit - ranked.next_merit > sure_lead && !parity_open && !partner_open &&
           !speed_open;
}

/*
 * Whether other keying follows the run or came before it. A trial's audio begins just before its
 * tones do, so a late first character means that something else was on them.
 */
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
    if (!in_doubt || frames.nats >= MIN_FRAME_EVIDENCE)
        return true;
    scrutiny_withhold(&found, out);
    return false;
}

void verdict_judge(const trial *self, ranking ranked, format_reading read, trial_result *out)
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
    } else if (!is_proved(self, evidence, read.run, &out->seen.signal)) {
        out->rule = "little-evidence";
    } else if (!is_format_sure(self, ranked, read.run, &out->seen)) {
        out->rule = "format-in-doubt";
    } else if (passes_scrutiny(self, read.run, out)) {
        out->rule = "proved";
        out->outcome = TRIAL_PASSED;
    }
}
