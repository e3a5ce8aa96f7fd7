#include "rx/finder/trial.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "code/signal.h"

/*
 * Formats are ranked in one noise for all, at most this SNR in a hertz, so that their scores can be
 * compared. The winner is judged at a low SNR a unit, at which bias, jitter and multipath cost a
 * true signal less than its regularity earns.
 */
#define RANKING_SNR_HZ 1500.0
#define JUDGING_UNIT_SNR 14.0

/* A speed is moved by this share at a time, and at a cost in nats that grows as a square. */
#define SPEED_STEP 0.015
#define SPEED_STEP_COST 0.8
enum { MOST_SPEED_STEPS = 3 };
/* Speeds closer than this ratio read the same characters. */
#define SAME_SPEED 1.04
/* A format this far behind the best, as a share of its score, cannot catch up by a change of speed.
 */
#define CONTENDER_SHARE 0.8

/* The tones are put right until they move less than this share of the speed. */
#define SETTLED_BAUDS 0.06
enum { MOST_RETUNINGS = 4 };
/* Copying starts before the first character; well before a faint one, which may not be the first.
 */
#define LEAD_UNITS 2.0
#define FAINT_LEAD_UNITS 16.0
#define CLEAR_UNIT_SCORE 4.0
/* So few codes could all have even parity by chance. */
enum { LEAST_FOR_PARITY = 8 };

/* The speeds in use, and how rare each is, in nats, with five-unit code and with ASCII. */
static const struct {
    double baud, five_unit, ascii;
} speeds[] = {{45.45, 0, 7}, {50, 1, 5},  {56.9, 3, 8}, {75, 2, 6},
              {100, 4, 6},   {110, 6, 4}, {150, 6, 5},  {300, 8, 4}};

enum { MOST_SPEEDS = COUNT_OF(speeds) };

typedef struct {
    double baud;
    unsigned bits, mark;
    double oddity;
    double merit;
} format;

/* The best format and the best that reads differently. */
typedef struct {
    format best, second;
} ranking;

bool trial_init(trial *self, double rate_hz, double told_baud)
{
    const double slowest = told_baud != 0 ? told_baud : speeds[0].baud;
    const double fastest = told_baud != 0 ? told_baud : MAX_BAUD;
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
static bool aim(trial *self, survey *band, suspect pair)
{
    const double to_s = (double)band->end_row * band->row_s - self->margin_s;
    const double from_s = fmax(pair.from_s, to_s - TRIAL_S);
    if (to_s - from_s < 4 * self->margin_s)
        return false;
    sounding_aim(&self->heard, band, pair.tone_hz, pair.keyed, from_s, to_s);
    return true;
}

static void listen_at(trial *self, double baud)
{
    sounding_take(&self->heard, baud);
    sounding_weigh(&self->heard, RANKING_SNR_HZ / baud);
}

static void rank(ranking *ranks, format entrant)
{
    const format *best = &ranks->best;
    const bool same = entrant.bits == best->bits && entrant.mark == best->mark &&
                      fabs(log(entrant.baud / best->baud)) < log(SAME_SPEED);
    if (entrant.merit > best->merit) {
        ranks->second = same ? ranks->second : *best;
        ranks->best = entrant;
    } else if (!same && entrant.merit > ranks->second.merit) {
        ranks->second = entrant;
    }
}

static format score_format(trial *self, format tried)
{
    framing_read(&self->read, &self->heard, tried.mark, tried.bits);
    tried.merit = self->read.score - tried.oddity;
    return tried;
}

/* The best code and polarity at each speed that is open. Returns how many speeds that is. */
static size_t rank_speeds(trial *self, const rtty_signal *told, ranking *ranks, format *bests)
{
    static const unsigned lengths[] = {5, 7, 8};
    const bool code_told = told->code != RTTY_CODE_AUTO || told->baud != 0;
    const size_t count = told->baud != 0 ? 1 : MOST_SPEEDS;
    for (size_t i = 0; i < count; i++) {
        format tried = {.baud = told->baud != 0 ? told->baud : speeds[i].baud};
        listen_at(self, tried.baud);
        bests[i] = (format){.merit = -INFINITY};
        for (size_t length = 0; length < (code_told ? 1 : COUNT_OF(lengths)); length++) {
            tried.bits = code_told ? signal_bits(told) : lengths[length];
            if (told->baud == 0)
                tried.oddity = tried.bits == lengths[0] ? speeds[i].five_unit : speeds[i].ascii;
            for (tried.mark = 0; tried.mark < TONES; tried.mark++) {
                tried = score_format(self, tried);
                rank(ranks, tried);
                bests[i] = tried.merit > bests[i].merit ? tried : bests[i];
            }
        }
    }
    return count;
}

/* Climbs from a nominal speed in whichever direction pays. */
static void rank_off_speed(trial *self, ranking *ranks, format nominal)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        double last_merit = nominal.merit;
        for (int step = 1; step <= MOST_SPEED_STEPS; step++) {
            format tried = nominal;
            tried.baud *= 1 + direction * step * SPEED_STEP;
            tried.oddity += SPEED_STEP_COST * step * step / 2;
            listen_at(self, tried.baud);
            tried = score_format(self, tried);
            rank(ranks, tried);
            if (tried.merit < last_merit)
                break;
            last_merit = tried.merit;
        }
    }
}

static ranking rank_formats(trial *self, const rtty_signal *told)
{
    ranking ranks = {.best = {.baud = 1, .merit = -INFINITY}, .second.merit = -INFINITY};
    format bests[MOST_SPEEDS];
    const size_t count = rank_speeds(self, told, &ranks, bests);
    const double least_merit = CONTENDER_SHARE * ranks.best.merit;
    for (size_t i = 0; i < count && least_merit > 0; i++)
        if (bests[i].merit > least_merit)
            rank_off_speed(self, &ranks, bests[i]);
    return ranks;
}

static suspect reversed(suspect pair)
{
    const rtty_tones keyed = pair.keyed == RTTY_TONES_MARK    ? RTTY_TONES_SPACE
                             : pair.keyed == RTTY_TONES_SPACE ? RTTY_TONES_MARK
                                                              : RTTY_TONES_BOTH;
    return (suspect){{pair.tone_hz[1], pair.tone_hz[0]}, keyed, pair.from_s};
}

static void read_for_judging(trial *self, double baud, unsigned bits)
{
    sounding_take(&self->heard, baud);
    sounding_weigh(&self->heard, JUDGING_UNIT_SNR);
    framing_read(&self->read, &self->heard, MARK_TONE, bits);
}

/* Moves the pair to where its decisions say the tones are. Returns how far, in hertz. */
static double retune(trial *self, survey *band, suspect *pair, format chosen)
{
    double moved_hz = 0;
    for (int turn = 0; turn < MOST_RETUNINGS; turn++) {
        aim(self, band, *pair);
        read_for_judging(self, chosen.baud, chosen.bits);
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

/* Eight bits may be seven and a parity bit. */
static void name_code(rtty_signal *signal, const sighting *seen, unsigned bits)
{
    signal->code = bits == 8 ? RTTY_CODE_ASCII8 : bits == 7 ? RTTY_CODE_ASCII7 : RTTY_CODE_AUTO;
    for (rtty_parity parity = RTTY_PARITY_EVEN; bits == 8 && parity <= RTTY_PARITY_ODD; parity++) {
        const rtty_signal seven = {.code = RTTY_CODE_ASCII7, .parity = parity};
        size_t fitting = 0;
        size_t high = 0;
        for (size_t n = 0; n < seen->count; n++) {
            fitting += signal_add_parity(&seven, seen->codes[n].code) == seen->codes[n].code;
            high += seen->codes[n].code >> 7;
        }
        /* One in eight may be garbled. */
        if (seen->count >= LEAST_FOR_PARITY && 8 * fitting >= 7 * seen->count &&
            8 * high > seen->count) {
            signal->code = RTTY_CODE_ASCII7;
            signal->parity = parity;
        }
    }
}

static void describe(reading *out, const trial *self, suspect pair, format chosen,
                     const rtty_signal *told)
{
    const evidence *found = &out->found;
    const framed *run = self->read.characters + found->first;
    sighting *seen = &out->seen;
    *seen = (sighting){.signal = *told,
                       .keyed = found->keyed,
                       .resume_s = pair.from_s - 1 / chosen.baud,
                       .snr_db = found->snr_db,
                       .count = min_size(found->count, MAX_SIGHTED)};
    for (size_t n = 0; n < seen->count; n++)
        seen->codes[n] = (timed_code){sounding_time_s(&self->heard, run[n].start), run[n].code};
    const bool faint =
        found->over_noise < CLEAR_UNIT_SCORE * (double)found->count * (chosen.bits + 2);
    const double lead_units = faint && !found->amid_other ? FAINT_LEAD_UNITS : LEAD_UNITS;
    seen->start_s =
        fmax(pair.from_s - 0.5 / chosen.baud, seen->codes[0].start_s - lead_units / chosen.baud);
    out->last_s =
        sounding_time_s(&self->heard, run[found->count - 1].start + self->read.frame_steps);

    seen->signal.mark_hz = pair.tone_hz[MARK_TONE];
    seen->signal.space_hz = pair.tone_hz[SPACE_TONE];
    seen->signal.baud = chosen.baud;
    const double stop_units = evidence_stop_units(&self->read, found, chosen.bits);
    seen->signal.stop_units = stop_units != 0 ? stop_units : told->stop_units;
    if (told->code == RTTY_CODE_AUTO)
        name_code(&seen->signal, seen, chosen.bits);
    signal_derive_tones(&seen->signal);
    signal_fill_usual(&seen->signal);
}

bool trial_run(trial *self, survey *band, suspect pair, const rtty_signal *told, reading *out)
{
    ranking ranks;
    out->reversed = false;
    /* Far from the tones the ranking may be wrong, so it is made again once they are known. */
    for (int round = 0; round < 2; round++) {
        if (!aim(self, band, pair))
            return false;
        ranks = rank_formats(self, told);
        if (ranks.best.merit <= 0)
            return false;
        if (ranks.best.mark != MARK_TONE) {
            pair = reversed(pair);
            out->reversed = !out->reversed;
        }
        if (retune(self, band, &pair, ranks.best) < 4 * SETTLED_BAUDS * ranks.best.baud)
            break;
    }
    framing_rival(&self->read, &self->heard);
    out->found = evidence_weigh(&self->read, &self->heard, ranks.best.bits);
    out->oddity = ranks.best.oddity;
    out->margin = ranks.best.merit - ranks.second.merit;
    if (out->found.count == 0)
        return false;
    describe(out, self, pair, ranks.best, told);
    return true;
}

evidence trial_check(trial *self, survey *band, suspect pair, double baud, unsigned bits)
{
    if (!aim(self, band, pair))
        return (evidence){0};
    read_for_judging(self, baud, bits);
    framing_rival(&self->read, &self->heard);
    return evidence_weigh(&self->read, &self->heard, bits);
}
