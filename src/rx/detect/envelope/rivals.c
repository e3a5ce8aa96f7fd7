#include "rx/detect/envelope/rivals.h"

/* In nats. */
typedef struct {
    float edge;  /* a tone comes on or goes off */
    float shift; /* one tone gives way to the other */
    float hold;  /* a tone stays on for a unit more */
    float hop;   /* it goes straight to another offset */
} keying_costs;

/* An edge may fall at any of some fifty steps, and a multi-tone mode hops at most of them. */
static const keying_costs slow_costs = {.edge = 2.3F, .shift = 4, .hold = 0, .hop = 5};
/*
 * Runs last two units or so, which leaves little more to chance than start-stop does. With cheap
 * hops it would beat a sender whose shift is a little off, by retuning at every edge.
 */
static const keying_costs fast_costs = {.edge = 2.5F, .shift = 1.5F, .hold = 0.45F, .hop = 30};
/*
 * Keying of any kind can move to another offset only after a gap of a few units. Otherwise a rival
 * could retune at every edge, and beat a sender whose shift is a little off.
 */
#define MOVE_COST 3.0F
enum { MOVING_STEPS = 3 * GRID_STEPS };

/* A synchronous clock slips a step now and then, and a burst begins or ends more seldom. */
#define SLIP_COST 2.5F
#define BURST_COST 4.0F
/* Synchronous keying pays this for each unit, since start-stop pays to keep its clock too. */
#define CLOCK_COST 0.08F

/*
 * The costs of a rise in the noise and of its fall. Each unit of loud noise gains a little, because
 * the estimate of the noise lags behind an AGC.
 */
#define RISE_COST 3.0F
#define FALL_COST 1.0F
#define LOUD_GAIN 0.1F
/*
 * Noise fills both tones alike, so it pays this share of their imbalance, averaged over two units.
 */
#define IMBALANCE_COST 0.5F
#define IMBALANCE_SMOOTHING (0.5F / GRID_STEPS)
/* Keeps the mean imbalance clear of denormal numbers, which are slow. */
#define DENORMAL_GUARD 1e-6F
/* The cost to the path of rivals_plain_score() of changing from keying to noise, or back. */
#define PLAIN_CHANGE_COST 5.0

static size_t state_at(int64_t step)
{
    return (size_t)step % STATE_STEPS;
}

static size_t gap_at(int64_t step)
{
    return (size_t)step % GAP_STEPS;
}

static void rule_out(offset_row *rows, size_t count)
{
    for (size_t row = 0; row < count; row++)
        for (int i = 0; i < OFFSETS; i++)
            rows[row][i] = NEVER;
}

void rivals_start(rivals *self, bool close_tones)
{
    memset(self->score[kept(-NEAR_STEPS)], 0, NEAR_STEPS * sizeof self->score[0]);
    for (free_keying *each = self->free; each < self->free + COUNT_OF(self->free); each++) {
        memset(each->quiet, 0, sizeof each->quiet);
        rule_out(each->held, TONES);
        rule_out(&each->gap, 1);
        for (int step = 0; step < STATE_STEPS; step++)
            rule_out(each->ready[step], TONES);
    }
    self->plain_keyed = self->plain_noisy = 0;
    memset(&self->clocked, 0, sizeof self->clocked);
    rule_out(self->clocked.ended, STATE_STEPS);
    self->noise = (rising_noise){.weight = close_tones ? 0.5F : 1};
    rule_out(&self->noise.loud, 1);
}

KERNEL void key_freely(rivals *restrict all, int rival, keying_costs costs,
                       const unit_scores *restrict units, int64_t step)
{
    free_keying *self = &all->free[rival];
    const double base = rival_score(all, rival, step - 1);
    const float since_ready = (float)(rival_score(all, rival, step - GRID_STEPS) - base);
    const float moved =
        (float)(self->quiet[gap_at(step - MOVING_STEPS)] - base) - MOVE_COST - costs.edge;
    offset_row held[TONES];
    float tops[TONES];
    for (unsigned tone = 0; tone < TONES; tone++) {
        const float *restrict ready = self->ready[state_at(step - GRID_STEPS)][tone];
        FOR_EACH_OFFSET
            held[tone][i] = larger(
                self->held[tone][i] + units->held[in_unit(step)][tone][i] - costs.hold / GRID_STEPS,
                larger(ready[i] + since_ready, moved) + units->llr[near(step)][tone][i]);
        tops[tone] = row_top(held[tone]);
    }
    const double top = base + larger(tops[MARK_TONE], tops[SPACE_TONE]);
    const double quiet = greater(self->quiet[gap_at(step - 1)], top - costs.edge);
    const float gained = (float)(greater(top, quiet) - base);
    self->quiet[gap_at(step)] = quiet;
    all->score[kept(step)][rival] = base + gained;

    offset_row *restrict ready = self->ready[state_at(step)];
    FOR_EACH_OFFSET {
        const float on = larger(held[MARK_TONE][i], held[SPACE_TONE][i]);
        const float gap = larger(self->gap[i], on - costs.edge);
        const float either = larger(on - costs.shift, gap - costs.edge);
        self->gap[i] = gap - gained;
        for (unsigned tone = 0; tone < TONES; tone++) {
            self->held[tone][i] = held[tone][i] - gained;
            ready[tone][i] = larger(either, tops[tone] - costs.hop) - gained;
        }
    }
}

KERNEL void key_on_clock(rivals *restrict all, const unit_scores *restrict units, int64_t step)
{
    clocked_keying *self = &all->clocked;
    const size_t on_time = state_at(step - GRID_STEPS);
    const size_t early = state_at(step - GRID_STEPS - 1);
    const size_t late = state_at(step - GRID_STEPS + 1);
    const double base = self->best[on_time];
    const float after_early = (float)(self->best[early] - base) - SLIP_COST;
    const float after_late = (float)(self->best[late] - base) - SLIP_COST;
    const float onset = (float)(self->quiet[gap_at(step - MOVING_STEPS)] - base) - BURST_COST;
    offset_row row;
    FOR_EACH_OFFSET {
        /* A slip leaves out a step or hears one twice, which must not tell for or against it. */
        const float unit = units->either[near(step)][i];
        const float slipped = larger(self->ended[early][i] + after_early + unit / GRID_STEPS,
                                     self->ended[late][i] + after_late - unit / GRID_STEPS);
        row[i] = larger(larger(self->ended[on_time][i], onset), slipped) + unit -
                 (BIT_COST + CLOCK_COST);
    }
    const float top = row_top(row);
    FOR_EACH_OFFSET
        self->ended[state_at(step)][i] = row[i] - top;
    self->best[state_at(step)] = base + top;
    self->quiet[gap_at(step)] = greater(self->quiet[gap_at(step - 1)], base + top - BURST_COST);

    /* Only one step in a unit is on the clock, so fast keying stands in for the rest of it. */
    double lead = NEVER;
    for (int64_t end = step - GRID_STEPS + 1; end <= step; end++)
        lead = greater(lead, self->best[state_at(end)] - rival_score(all, FAST_KEYING, end));
    all->score[kept(step)][SYNCHRONOUS] =
        greater(self->quiet[gap_at(step)], rival_score(all, FAST_KEYING, step) + lead);
}

KERNEL void hear_noise(rivals *restrict all, const unit_scores *restrict units, int64_t step)
{
    rising_noise *self = &all->noise;
    const double base = rival_score(all, NOISE, step - 1);
    const float onset = (float)(self->quiet - base) - RISE_COST;
    const float *mark = units->llr[near(step)][MARK_TONE];
    const float *space = units->llr[near(step)][SPACE_TONE];
    offset_row row;
    FOR_EACH_OFFSET {
        const float both = smaller(mark[i] + space[i], self->weight * (mark[i] + space[i]));
        const float imbalance = larger(0, mark[i]) - larger(0, space[i]) + DENORMAL_GUARD;
        self->imbalance[i] += IMBALANCE_SMOOTHING * (imbalance - self->imbalance[i]);
        row[i] = larger(self->loud[i], onset) +
                 (both - IMBALANCE_COST * fabsf(self->imbalance[i]) + LOUD_GAIN) / GRID_STEPS;
    }
    const double top = base + row_top(row);
    self->quiet = greater(self->quiet, top - FALL_COST);
    const float gained = (float)(greater(top, self->quiet) - base);
    all->score[kept(step)][NOISE] = base + gained;
    FOR_EACH_OFFSET
        self->loud[i] = row[i] - gained;
}

KERNEL void advance_plain_path(rivals *self, int64_t step)
{
    const double keyed = self->plain_keyed + rival_score(self, SLOW_KEYING, step) -
                         rival_score(self, SLOW_KEYING, step - 1);
    const double noisy = self->plain_noisy + rival_gain(self, NOISE, step - 1, step);
    self->plain_keyed = greater(keyed, noisy - PLAIN_CHANGE_COST);
    self->plain_noisy = greater(noisy, keyed - PLAIN_CHANGE_COST);
}

VECTORISED static void take_rival_steps(rivals *self, const unit_scores *units, int64_t first,
                                        int64_t end)
{
    for (int64_t step = first; step < end; step++) {
        key_freely(self, SLOW_KEYING, slow_costs, units, step);
        key_freely(self, FAST_KEYING, fast_costs, units, step);
        key_on_clock(self, units, step);
        hear_noise(self, units, step);
        advance_plain_path(self, step);
    }
}

void rivals_advance(rivals *self, const unit_scores *units, int64_t first, int64_t end)
{
    take_rival_steps(self, units, first, end);
}
