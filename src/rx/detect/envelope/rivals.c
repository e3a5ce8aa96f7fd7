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
        rule_out(each->ready, GRID_STEPS);
        FOR_EACH_STEP
            each->hopped[MARK_TONE][step] = each->hopped[SPACE_TONE][step] = NEVER;
    }
    self->plain_keyed = self->plain_noisy = 0;
    memset(&self->clocked, 0, sizeof self->clocked);
    rule_out(self->clocked.ended, COUNT_OF(self->clocked.ended));
    self->noise = (rising_noise){.weight = close_tones ? 0.5F : 1};
    rule_out(&self->noise.loud, 1);
}

/* At each step of the unit, the score of a path that has been quiet long enough to move. */
KERNEL void after_gap(const double *quiet, int64_t first, double base, float *restrict out)
{
    const double *before = quiet + gap_at(first - MOVING_STEPS);
    FOR_EACH_STEP
        out[step] = (float)(before[step] - base);
}

KERNEL void key_freely(rivals *restrict all, int rival, keying_costs costs,
                       const unit_scores *restrict units, int64_t first)
{
    free_keying *self = &all->free[rival];
    const double base = rival_score(all, rival, first - 1);
    float moved[GRID_STEPS], anywhere[TONES][GRID_STEPS];
    after_gap(self->quiet, first, base + MOVE_COST + costs.edge, moved);
    for (unsigned tone = 0; tone < TONES; tone++)
        FOR_EACH_STEP
            anywhere[tone][step] = larger(moved[step], self->hopped[tone][step]);

    offset_row held[TONES][GRID_STEPS];
    offset_row on[TONES], gap;
    row_copy(on[MARK_TONE], self->held[MARK_TONE]);
    row_copy(on[SPACE_TONE], self->held[SPACE_TONE]);
    row_copy(gap, self->gap);
    FOR_EACH_STEP {
        const offset_row *score = units->llr[near(first) + (size_t)step];
        offset_row ready;
        row_copy(ready, self->ready[step]);
        FOR_EACH_OFFSET {
            for (unsigned tone = 0; tone < TONES; tone++)
                on[tone][i] =
                    larger(on[tone][i] + (units->held[step][tone][i] - costs.hold / GRID_STEPS),
                           larger(ready[i], anywhere[tone][step]) + score[tone][i]);
            const float either = larger(on[MARK_TONE][i], on[SPACE_TONE][i]);
            gap[i] = larger(gap[i], either - costs.edge);
            ready[i] = larger(either - costs.shift, gap[i] - costs.edge);
        }
        row_copy(self->ready[step], ready);
        for (unsigned tone = 0; tone < TONES; tone++)
            row_copy(held[tone][step], on[tone]);
    }

    float tops[TONES][GRID_STEPS];
    for (unsigned tone = 0; tone < TONES; tone++)
        reduce_rows(BY_MAXIMUM, held[tone], tops[tone]);
    double quiet = self->quiet[gap_at(first - 1)];
    FOR_EACH_STEP {
        const double top = base + larger(tops[MARK_TONE][step], tops[SPACE_TONE][step]);
        self->quiet[gap_at(first) + (size_t)step] = quiet = greater(quiet, top - costs.edge);
        all->score[kept(first) + (size_t)step][rival] = greater(top, quiet);
    }

    const float gained = (float)(rival_score(all, rival, first + GRID_STEPS - 1) - base);
    for (unsigned tone = 0; tone < TONES; tone++) {
        FOR_EACH_OFFSET
            self->held[tone][i] = held[tone][GRID_STEPS - 1][i] - gained;
        FOR_EACH_STEP
            self->hopped[tone][step] = tops[tone][step] - costs.hop - gained;
    }
    FOR_EACH_OFFSET
        self->gap[i] = gap[i] - gained;
    FOR_EACH_STEP
        FOR_EACH_OFFSET
            self->ready[step][i] -= gained;
}

/* Only one step in a unit is on the clock, so fast keying stands in for the rest of the unit. */
KERNEL void score_clocked_steps(rivals *restrict all, const float *tops, double base, int64_t first)
{
    clocked_keying *self = &all->clocked;
    double lead_before[GRID_STEPS]; /* the best in the last unit, after each of its steps */
    double lead = NEVER;
    for (int step = GRID_STEPS - 1; step >= 0; step--) {
        lead_before[step] = lead;
        lead = greater(lead, self->lead[step]);
    }
    lead = NEVER;
    double quiet = self->quiet[gap_at(first - 1)];
    FOR_EACH_STEP {
        double *score = all->score[kept(first) + (size_t)step];
        const double top = base + tops[step];
        self->quiet[gap_at(first) + (size_t)step] = quiet = greater(quiet, top - BURST_COST);
        self->lead[step] = top - score[FAST_KEYING];
        lead = greater(lead, self->lead[step]);
        score[SYNCHRONOUS] = greater(quiet, score[FAST_KEYING] + greater(lead, lead_before[step]));
    }
}

KERNEL void key_on_clock(rivals *restrict all, const unit_scores *restrict units, int64_t first)
{
    clocked_keying *self = &all->clocked;
    const double base = rival_score(all, SYNCHRONOUS, first - 1);
    float onset[GRID_STEPS];
    after_gap(self->quiet, first, base + BURST_COST, onset);
    offset_row *ended = self->ended + 1 + GRID_STEPS;
    FOR_EACH_STEP {
        const offset_row *on_time = &ended[step - GRID_STEPS];
        offset_row row;
        FOR_EACH_OFFSET {
            /* A slip drops a step or hears one twice, which must not tell for or against it. */
            const float unit = units->either[near(first) + (size_t)step][i];
            const float slipped =
                larger(on_time[-1][i] + unit / GRID_STEPS, on_time[1][i] - unit / GRID_STEPS);
            row[i] = larger(larger(on_time[0][i], onset[step]), slipped - SLIP_COST) + unit -
                     (BIT_COST + CLOCK_COST);
        }
        row_copy(ended[step], row);
    }
    float tops[GRID_STEPS];
    reduce_rows(BY_MAXIMUM, ended, tops);
    score_clocked_steps(all, tops, base, first);

    const float gained = (float)(rival_score(all, SYNCHRONOUS, first + GRID_STEPS - 1) - base);
    for (int step = 0; step <= GRID_STEPS; step++)
        FOR_EACH_OFFSET
            self->ended[step][i] = self->ended[step + GRID_STEPS][i] - gained;
}

/* Noise that has fallen may rise again only in the next unit. */
KERNEL void hear_noise(rivals *restrict all, const unit_scores *restrict units, int64_t first)
{
    rising_noise *self = &all->noise;
    const double base = rival_score(all, NOISE, first - 1);
    const float onset = (float)(self->quiet - base) - RISE_COST;
    offset_row rows[GRID_STEPS];
    offset_row loud, imbalance;
    row_copy(loud, self->loud);
    row_copy(imbalance, self->imbalance);
    FOR_EACH_STEP {
        const float *mark = units->llr[near(first) + (size_t)step][MARK_TONE];
        const float *space = units->llr[near(first) + (size_t)step][SPACE_TONE];
        FOR_EACH_OFFSET {
            const float both = smaller(mark[i] + space[i], self->weight * (mark[i] + space[i]));
            const float uneven = larger(mark[i], 0) - larger(space[i], 0) + DENORMAL_GUARD;
            imbalance[i] += IMBALANCE_SMOOTHING * (uneven - imbalance[i]);
            loud[i] = larger(loud[i], onset) +
                      (both - IMBALANCE_COST * fabsf(imbalance[i]) + LOUD_GAIN) / GRID_STEPS;
        }
        row_copy(rows[step], loud);
    }
    row_copy(self->imbalance, imbalance);
    float tops[GRID_STEPS];
    reduce_rows(BY_MAXIMUM, rows, tops);
    FOR_EACH_STEP {
        const double top = base + tops[step];
        self->quiet = greater(self->quiet, top - FALL_COST);
        all->score[kept(first) + (size_t)step][NOISE] = greater(top, self->quiet);
    }
    const float gained = (float)(rival_score(all, NOISE, first + GRID_STEPS - 1) - base);
    FOR_EACH_OFFSET
        self->loud[i] = rows[GRID_STEPS - 1][i] - gained;
}

KERNEL void advance_plain_path(rivals *self, int64_t step)
{
    const double keyed = self->plain_keyed + rival_score(self, SLOW_KEYING, step) -
                         rival_score(self, SLOW_KEYING, step - 1);
    const double noisy = self->plain_noisy + rival_gain(self, NOISE, step - 1, step);
    self->plain_keyed = greater(keyed, noisy - PLAIN_CHANGE_COST);
    self->plain_noisy = greater(noisy, keyed - PLAIN_CHANGE_COST);
}

VECTORISED static void take_rival_steps(rivals *self, const unit_scores *units, int64_t first)
{
    key_freely(self, SLOW_KEYING, slow_costs, units, first);
    key_freely(self, FAST_KEYING, fast_costs, units, first);
    key_on_clock(self, units, first);
    hear_noise(self, units, first);
    FOR_EACH_STEP
        advance_plain_path(self, first + step);
}

void rivals_advance(rivals *self, const unit_scores *units, int64_t first)
{
    take_rival_steps(self, units, first);
}
