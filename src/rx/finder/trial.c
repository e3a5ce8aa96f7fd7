#include "rx/finder/trial.h"

#include "base/numbers.h"
#include "code/signal.h"
#include "rx/front_end.h"

/* The tones are put right until they move less than this share of the speed. */
#define SETTLED_BAUDS 0.05
enum { MOST_RETUNINGS = 4 };
/* If they had to move more than this, the ranking may have been wrong. */
#define MISLEADING_BAUDS 0.15

/* A trial starts this long before the signal seems to, since a faint start is hard to place. */
#define RISE_MARGIN_S 0.5
/* A signal that took longer than a trial to prove itself is still copied from this far back. */
#define EARLIEST_S (REPLAY_S - 1.5)
/* A format that is more than this many nats behind the best is not worth reading. */
#define READABLE_DEFICIT 60.0

/* Copying starts before the first character; well before a faint one, which may not be the first.
 */
#define LEAD_UNITS 2.0
#define FAINT_LEAD_UNITS 16.0
/* A speed that is not nominal must frame better by this many nats a character. */
#define OFF_SPEED_COST 0.5
/* So few codes could all have even parity by chance. */
enum { LEAST_FOR_PARITY = 8 };

bool trial_init(trial *self, double rate_hz, double told_baud)
{
    const double slowest = told_baud != 0 ? told_baud : SLOWEST_FOUND_BAUD;
    const double fastest = told_baud != 0 ? told_baud : FASTEST_FOUND_BAUD;
    self->margin_s = 1 / slowest + 2.0 * TRIAL_STEPS / rate_hz;
    return sounding_init(&self->heard, rate_hz, slowest, fastest) &&
           framing_init(&self->read, sounding_room(fastest));
}

void trial_free(trial *self)
{
    sounding_free(&self->heard);
    framing_free(&self->read);
}

/* False if the stretch is too short to hold a character. */
static bool aim(trial *self, suspect pair)
{
    const double to_s = (double)self->band->end_row * self->band->row_s - self->margin_s;
    const double from_s = fmax(pair.from_s, to_s - TRIAL_S);
    if (to_s - from_s < 4 * self->margin_s)
        return false;
    sounding_aim(&self->heard, self->band, pair.tone_hz, pair.keyed, from_s, to_s);
    return true;
}

static bool read_as(trial *self, suspect pair, double baud, unsigned bits)
{
    if (!aim(self, pair))
        return false;
    sounding_take(&self->heard, baud);
    sounding_weigh(&self->heard, WEIGH_TO_JUDGE);
    framing_read(&self->read, &self->heard, MARK_TONE, bits);
    framing_rival(&self->read, &self->heard);
    return true;
}

/* A tone that is heard alone keeps its place, and its unheard partner changes sides. */
static suspect with_mark(suspect pair, unsigned mark)
{
    if (mark == MARK_TONE)
        return pair;
    const double mark_hz = pair.tone_hz[MARK_TONE];
    const double space_hz = pair.tone_hz[SPACE_TONE];
    const double shift_hz = space_hz - mark_hz;
    pair.tone_hz[MARK_TONE] = pair.keyed == RTTY_TONES_MARK ? mark_hz - shift_hz : space_hz;
    pair.tone_hz[SPACE_TONE] = pair.keyed == RTTY_TONES_SPACE ? space_hz + shift_hz : mark_hz;
    if (pair.keyed != RTTY_TONES_BOTH)
        pair.keyed = pair.keyed == RTTY_TONES_MARK ? RTTY_TONES_SPACE : RTTY_TONES_MARK;
    return pair;
}

/* Moves the pair to where its decisions say the tones are. Returns how far, in hertz. */
static double retune(trial *self, suspect *pair, format chosen)
{
    double moved_hz = 0;
    for (int turn = 0; turn < MOST_RETUNINGS && read_as(self, *pair, chosen.baud, chosen.bits);
         turn++) {
        double error_hz[TONES];
        evidence_mistuning(&self->read, &self->heard, chosen.bits, error_hz);
        for (unsigned tone = 0; tone < TONES; tone++)
            pair->tone_hz[tone] += error_hz[tone];
        const double most_hz = fmax(fabs(error_hz[MARK_TONE]), fabs(error_hz[SPACE_TONE]));
        moved_hz += most_hz;
        if (most_hz < SETTLED_BAUDS * chosen.baud)
            break;
    }
    return moved_hz;
}

static double rise_s(const trial *self, suspect pair)
{
    const double now_s = (double)self->band->end_row * self->band->row_s;
    return survey_rise_s(self->band, pair.tone_hz + (pair.keyed == RTTY_TONES_MARK),
                         pair.keyed == RTTY_TONES_BOTH ? TONES : 1,
                         fmax(pair.from_s, now_s - EARLIEST_S), now_s);
}

void trial_open(trial *self, survey *band, suspect pair, const rtty_signal *told)
{
    self->band = band;
    self->told = told;
    pair.from_s = fmax(pair.from_s, rise_s(self, pair) - RISE_MARGIN_S);
    self->pair = pair;
    for (size_t i = 0; i < RANKED_FORMATS; i++)
        self->ranks[i].merit = 0;
    if (!aim(self, pair))
        return;
    formats_rank(&self->heard, &self->read, told, self->ranks);
    const format best = self->ranks[0];
    if (best.merit <= 0)
        return;
    pair = with_mark(pair, best.mark);
    const double moved_hz = retune(self, &pair, best);
    self->pair = with_mark(pair, best.mark);
    if (moved_hz > MISLEADING_BAUDS * best.baud && aim(self, self->pair))
        formats_rank(&self->heard, &self->read, told, self->ranks);
}

/* One in eight may be garbled. */
static bool has_parity(const sighting *seen, rtty_parity parity)
{
    const rtty_signal seven = {.code = RTTY_CODE_ASCII7, .parity = parity};
    size_t fitting = 0;
    for (size_t n = 0; n < seen->count; n++)
        fitting += signal_add_parity(&seven, seen->codes[n].code) == seen->codes[n].code;
    return 8 * fitting >= 7 * seen->count;
}

/* Eight bits may be seven and a parity bit, or seven and the first unit of a longer stop. */
static void name_code(sighting *seen, unsigned bits)
{
    rtty_signal *signal = &seen->signal;
    signal->code = bits == 8 ? RTTY_CODE_ASCII8 : bits == 7 ? RTTY_CODE_ASCII7 : RTTY_CODE_AUTO;
    if (bits != 8 || has_parity(seen, RTTY_PARITY_SPACE))
        return;
    for (rtty_parity parity = RTTY_PARITY_EVEN; parity <= RTTY_PARITY_ODD; parity++) {
        if (seen->count >= LEAST_FOR_PARITY && has_parity(seen, parity)) {
            signal->code = RTTY_CODE_ASCII7;
            signal->parity = parity;
        }
    }
    if (has_parity(seen, RTTY_PARITY_MARK)) {
        signal->code = RTTY_CODE_ASCII7;
        signal->parity = RTTY_PARITY_NONE;
        signal->stop_units += signal->stop_units != 0;
        for (size_t n = 0; n < seen->count; n++)
            seen->codes[n].code %= 1U << 7;
    }
}

static void describe(reading *out, const trial *self, suspect pair, format chosen)
{
    const evidence *found = &out->found;
    const framed *characters = self->read.characters;
    sighting *seen = &out->seen;
    *seen = (sighting){.signal = *self->told,
                       .keyed = found->keyed,
                       .resume_s = pair.from_s - 1 / chosen.baud,
                       .snr_db = found->snr_db,
                       .power = found->power,
                       .count = min_size(found->count, MAX_SIGHTED)};
    for (size_t n = 0; n < seen->count; n++)
        seen->codes[n] =
            (timed_code){sounding_time_s(&self->heard, characters[n].start), characters[n].code};
    seen->start_s =
        fmax(seen->resume_s,
             seen->codes[0].start_s - (found->faint ? FAINT_LEAD_UNITS : LEAD_UNITS) / chosen.baud);
    const bool cut = self->heard.from_s > pair.from_s + RISE_MARGIN_S;
    if (cut && characters->start < 2 * self->read.frame_steps &&
        found->lead_units < FAINT_LEAD_UNITS / 2)
        seen->start_s = pair.from_s + RISE_MARGIN_S;
    out->last_s =
        sounding_time_s(&self->heard, characters[found->count - 1].start + self->read.frame_steps);

    seen->signal.mark_hz = pair.tone_hz[MARK_TONE];
    seen->signal.space_hz = pair.tone_hz[SPACE_TONE];
    seen->signal.baud = chosen.baud;
    if (found->stop_units != 0)
        seen->signal.stop_units = found->stop_units;
    if (self->told->code == RTTY_CODE_AUTO)
        name_code(seen, chosen.bits);
    signal_derive_tones(&seen->signal);
    signal_fill_usual(&seen->signal);
}

/* Gentle edges narrow the pulses, which makes a speed that is too high rank well but frame badly.
 */
static double better_baud(trial *self, suspect pair, format chosen)
{
    const double gain =
        self->read.score - self->read.rival_score - OFF_SPEED_COST * (double)self->read.count;
    read_as(self, pair, chosen.nominal_baud, chosen.bits);
    if (self->read.score - self->read.rival_score > gain)
        return chosen.nominal_baud;
    read_as(self, pair, chosen.baud, chosen.bits);
    return chosen.baud;
}

bool trial_read(trial *self, size_t rank, reading *out)
{
    format chosen = self->ranks[rank];
    if (chosen.merit <= fmax(0, self->ranks->merit - READABLE_DEFICIT))
        return false;
    suspect pair = with_mark(self->pair, chosen.mark);
    retune(self, &pair, chosen);
    if (chosen.baud != chosen.nominal_baud)
        chosen.baud = better_baud(self, pair, chosen);
    const int onset = evidence_onset(&self->read);
    if (onset) {
        pair.from_s = sounding_time_s(&self->heard, onset - TRIAL_STEPS);
        if (!read_as(self, pair, chosen.baud, chosen.bits))
            return false;
    }
    out->found = evidence_weigh(&self->read, &self->heard, chosen.bits);
    out->reversed = chosen.mark != MARK_TONE;
    out->after_other = onset != 0;
    out->oddity = chosen.oddity;
    out->margin = chosen.merit - self->ranks[rank == 0].merit;
    /* With a tone missing, two-tone scores would flatter it: a trial of the other alone is fair. */
    if (out->found.count == 0 || out->found.keyed != pair.keyed)
        return false;
    describe(out, self, pair, chosen);
    return true;
}

evidence trial_check(trial *self, survey *band, suspect pair, double baud, unsigned bits)
{
    self->band = band;
    if (!read_as(self, pair, baud, bits))
        return (evidence){0};
    return evidence_weigh(&self->read, &self->heard, bits);
}
