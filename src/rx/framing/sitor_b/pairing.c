#include "rx/framing/sitor_b/pairing.h"

enum { SLOT_STEPS = SLOT_UNITS * GRID_STEPS };

/*
 * The cost of starting a run, in nats. Some 10^4 runs begin in each second, so one locks by chance
 * in a few days.
 */
#define START_COST 22.0F
/* However low the squelch is set, a run must outlast the misaligned ones beside it. */
#define MIN_START_COST 10.0F
/* A clock that is 0.3 % off slips a step in every third pair. */
#define SLIP_COST 1.5F
/* The cost of a move to another offset, as when the sender drifts or the bank is retuned. */
#define MOVE_COST 4.0F
/* A pair may be lost to a fade or a crash, so no pair costs its run more than this. */
#define LOST_PAIR_COST 3.0F
/*
 * A strong signal's bits read alike at the next step or offset. Its power counts by this weight, to
 * pick the best of those.
 */
#define ALIGNMENT_WEIGHT 0.03F
/*
 * The metric reads the noise from beside each tone, where this keying's sidebands lie, so it
 * underrates a weak signal. LLR_SCALE corrects each bit's log-likelihood ratio, and PRESENCE_GAIN
 * adds nats to each unit.
 */
#define LLR_SCALE 1.3F
#define PRESENCE_GAIN 0.25F
/* No bit is surer than 200 to 1. That also keeps products clear of denormal numbers. */
#define SOFT_BIT_LIMIT 0.99F
/*
 * Periodic keying repeats too, if its period divides one slot or the five slots between the copies.
 * One symbol sent again and again also fits every alignment. Both are rival models with these prior
 * odds, and what they explain gains a run nothing unless the run is locked or nearly so.
 */
#define REPEATING_ODDS (1.0F / 16)
#define NEARLY_LOCKED (-LOST_PAIR_COST)
/* A run's speed is measured over this many pairs: 9 s, about as far as audio can be replayed. */
#define MAX_PAIRS 64.0F
/* A run's power is measured over this many pairs, or one second. */
#define MEASURED_PAIRS 7.0F

static size_t weighed_at(int64_t step)
{
    return (size_t)step % WEIGHED_STEPS;
}

static size_t run_at(int64_t step)
{
    return (size_t)step % RUN_STEPS;
}

void pairing_start(pairing *self, double strictness)
{
    memset(self, 0, sizeof *self);
    self->start_cost = larger(MIN_START_COST, START_COST * (float)strictness);
    for (int step = 0; step < RUN_STEPS; step++)
        for (unsigned mark = 0; mark < TONES; mark++)
            FOR_EACH_OFFSET
                self->runs[step][mark].score[i] = NEVER;
}

/* The soft bit is tanh of half the log-likelihood ratio, from two terms of the series for sinh. */
KERNEL void weigh_unit(pairing *restrict self, const offset_row *restrict score, int64_t step)
{
    FOR_EACH_OFFSET {
        const float half = LLR_SCALE * (score[MARK_TONE][i] - score[SPACE_TONE][i]) / 2;
        const float sine = half * (1 + half * half / 6);
        const float soft = sine / sqrtf(1 + sine * sine);
        self->soft[weighed_at(step)][i] = SOFT_BIT_LIMIT * soft;
        self->presence[weighed_at(step)][i] = larger(score[MARK_TONE][i], score[SPACE_TONE][i]) -
                                              quick_log(1 + fabsf(soft)) + PRESENCE_GAIN;
    }
}

/* Likelihood ratios against free bits, which are independent and obey no code. */
typedef struct {
    /* The same pattern is in both slots: summed by its number of units on the bank's mark. */
    offset_row by_marks[SLOT_MARKS + 1];
    /* The pair is phasing, with each of the bank's tones as mark. */
    offset_row phasing[TONES];
    /* Both slots are the same as the slots just before them. */
    offset_row repeating;
    /* Both slots are the same as the slot five before the DX slot. */
    offset_row recurring;
    /* The log-likelihood ratio of free bits against noise. */
    offset_row presence;
    /* The greatest presence at any offset within the last unit. */
    float best_presence;
} pair_odds;

/* The sum over all patterns of one weight is a coefficient of a product of seven binomials. */
KERNEL void weigh_pair(pair_odds *restrict odds, const pairing *restrict self, int64_t end)
{
    const unsigned rq = sitor_pattern(SITOR_RQ);
    const unsigned alpha = sitor_pattern(SITOR_ALPHA);
    memset(odds, 0, sizeof *odds);
    FOR_EACH_OFFSET
        odds->by_marks[0][i] = odds->phasing[0][i] = odds->phasing[1][i] = odds->repeating[i] =
            odds->recurring[i] = 1;
    for (int unit = 0; unit < SLOT_UNITS; unit++) {
        const int64_t rx_end = end - (int64_t)(SLOT_UNITS - 1 - unit) * GRID_STEPS;
        const int64_t dx_end = rx_end - (int64_t)REPEAT_SLOTS * SLOT_STEPS;
        const float *dx = self->soft[weighed_at(dx_end)];
        const float *rx = self->soft[weighed_at(rx_end)];
        const float *before_dx = self->soft[weighed_at(dx_end - SLOT_STEPS)];
        const float *earlier = self->soft[weighed_at(dx_end - (rx_end - dx_end))];
        const float *before_rx = self->soft[weighed_at(rx_end - SLOT_STEPS)];
        const float dx_sign = rq >> unit & 1 ? 1 : -1;
        const float rx_sign = alpha >> unit & 1 ? 1 : -1;
        FOR_EACH_OFFSET {
            const float mark = (1 + dx[i]) * (1 + rx[i]);
            const float space = (1 - dx[i]) * (1 - rx[i]);
#pragma GCC unroll 4
            for (int marks = SLOT_MARKS; marks > 0; marks--)
                odds->by_marks[marks][i] =
                    odds->by_marks[marks][i] * space + odds->by_marks[marks - 1][i] * mark;
            odds->by_marks[0][i] *= space;
            odds->phasing[MARK_TONE][i] *= (1 + dx_sign * dx[i]) * (1 + rx_sign * rx[i]);
            odds->phasing[SPACE_TONE][i] *= (1 - dx_sign * dx[i]) * (1 - rx_sign * rx[i]);
            const float before = (before_dx[i] + before_rx[i]) / (1 + before_dx[i] * before_rx[i]);
            odds->repeating[i] *= (mark * (1 + before) + space * (1 - before)) / 2;
            odds->recurring[i] *= (mark * (1 + earlier[i]) + space * (1 - earlier[i])) / 2;
            odds->presence[i] +=
                self->presence[weighed_at(dx_end)][i] + self->presence[weighed_at(rx_end)][i];
        }
    }
}

/* `locked` is what the best path scored when this pair began. */
KERNEL void add_evidence(float *restrict score, const pair_odds *restrict odds, unsigned mark,
                         float locked)
{
    const float *symbols = odds->by_marks[mark == MARK_TONE ? SLOT_MARKS : SLOT_UNITS - SLOT_MARKS];
    FOR_EACH_OFFSET {
        const float coded = quick_log((symbols[i] + odds->phasing[mark][i]) / SITOR_PAIRS);
        const float varied =
            coded - quick_log(1 + REPEATING_ODDS * (odds->repeating[i] + odds->recurring[i]));
        const float own =
            score[i] > locked + NEARLY_LOCKED ? coded : smaller(coded, larger(0, varied));
        score[i] += larger(-LOST_PAIR_COST, own + smaller(0, odds->presence[i])) -
                    ALIGNMENT_WEIGHT * (odds->best_presence - odds->presence[i]);
    }
}

/* Lets each offset continue a run that ended a pair ago, give or take a slip, if that is better. */
KERNEL void continue_runs(pair_runs *restrict to, const pair_runs *restrict from, float cost,
                          float slip)
{
    FOR_EACH_OFFSET {
        const bool better = from->score[i] - cost > to->score[i];
        const float score = from->score[i] - cost;
        const float slipped = from->slip[i] + slip;
        to->pairs[i] = better ? from->pairs[i] : to->pairs[i];
        to->slip[i] = better ? slipped : to->slip[i];
        to->score[i] = better ? score : to->score[i];
    }
}

KERNEL void fill_runs(pair_runs *runs, float score, float pairs, float slip)
{
    FOR_EACH_OFFSET {
        runs->score[i] = score;
        runs->pairs[i] = pairs;
        runs->slip[i] = slip;
    }
}

/* The scores are left relative to the best path at the step before. */
KERNEL void extend_runs(pairing *self, const pair_odds *odds, unsigned mark, int64_t step)
{
    const double base = self->best[run_at(step - 1)];
    const float locked = (float)(self->best[run_at(step - PAIR_STEPS)] - base);
    pair_runs runs;
    fill_runs(&runs, locked - self->start_cost, 0, 0);
    for (int slip = -1; slip <= 1; slip++) {
        const size_t before = run_at(step - PAIR_STEPS - slip);
        continue_runs(&runs, &self->runs[before][mark],
                      (float)(base - self->best[before]) + (slip ? SLIP_COST : 0), (float)slip);
    }
    const int top = row_place(runs.score, row_top(runs.score));
    pair_runs moved;
    fill_runs(&moved, runs.score[top], runs.pairs[top], runs.slip[top]);
    continue_runs(&runs, &moved, MOVE_COST, 0);

    add_evidence(runs.score, odds, mark, locked);
    FOR_EACH_OFFSET {
        const float pairs = smaller(runs.pairs[i] + 1, MAX_PAIRS);
        runs.slip[i] *= pairs / (runs.pairs[i] + 1);
        runs.pairs[i] = pairs;
    }
    self->runs[run_at(step)][mark] = runs;
}

static void note_lock(pairing *self, const envelopes *heard, unsigned mark, int offset)
{
    const pair_runs *runs = &self->runs[run_at(self->steps)][mark];
    const double pair_steps = PAIR_STEPS + runs->slip[offset] / runs->pairs[offset];
    const unit_scores *scored = &heard->metric.units;
    const int units = PAIR_UNITS * (int)smaller(runs->pairs[offset], MEASURED_PAIRS);
    sitor_lock *lock = &self->latest;
    *lock = (sitor_lock){.end_s = bank_time_s(&heard->bank, (double)self->steps),
                         .slot_s = pair_steps / (2 * GRID_STEPS * heard->bank.baud),
                         .pairs = (int)runs->pairs[offset],
                         .end = self->steps,
                         .mark = mark,
                         .offset = offset};
    for (unsigned tone = 0; tone < TONES; tone++) {
        lock->tone_hz[tone == mark] = bank_tone_hz(&heard->bank, tone) +
                                      (offset - CENTRE_OFFSET) * bank_spacing_hz(&heard->bank);
        for (int unit = 0; unit < units; unit++) {
            const size_t at = kept(self->steps - (int64_t)unit * GRID_STEPS);
            lock->power += (lengthened(scored->power[at][tone][offset]) -
                            scored->noise[at / GRID_STEPS][tone]) /
                           (float)units;
        }
    }
}

VECTORISED static void take_pairing_step(pairing *self, const envelopes *heard)
{
    const int64_t step = self->steps;
    pair_runs *runs = self->runs[run_at(step)];
    pair_odds odds;
    weigh_unit(self, heard->metric.units.llr[near(step)], step);
    weigh_pair(&odds, self, step);
    self->top_presence[(size_t)step % COUNT_OF(self->top_presence)] = row_top(odds.presence);
    odds.best_presence = NEVER;
    for (size_t i = 0; i < COUNT_OF(self->top_presence); i++)
        odds.best_presence = larger(odds.best_presence, self->top_presence[i]);
    float tops[TONES];
    for (unsigned mark = 0; mark < TONES; mark++) {
        extend_runs(self, &odds, mark, step);
        tops[mark] = row_top(runs[mark].score);
    }
    const unsigned leader = tops[MARK_TONE] > tops[SPACE_TONE];
    const float gained = larger(0, tops[leader]);
    if (gained > 0)
        note_lock(self, heard, leader, row_place(runs[leader].score, gained));
    self->best[run_at(step)] = self->best[run_at(step - 1)] + gained;
    for (unsigned mark = 0; mark < TONES; mark++)
        FOR_EACH_OFFSET
            runs[mark].score[i] -= gained;
}

void pairing_advance(pairing *self, const envelopes *heard)
{
    for (; self->steps < heard->metric.steps; self->steps++)
        take_pairing_step(self, heard);
}

double pairing_merit(const pairing *self)
{
    float top = NEVER;
    for (int step = 0; step < RUN_STEPS; step++)
        for (unsigned mark = 0; mark < TONES; mark++)
            top = larger(top, row_top(self->runs[step][mark].score));
    return self->best[run_at(self->steps - 1)] + self->start_cost + top;
}
