#include "rx/detect/envelope/frame_search.h"

#include <stdlib.h>

#include "rx/detect/envelope/idle_states.h"

/* Costs are in nats. */

/*
 * A pause may end at any of some fifty steps. One that is as long as the previous pause is really a
 * long stop, and costs less.
 */
#define PAUSE_COST 4.0F
#define LONG_STOP_COST 1.0F
/* A machine seldom pauses: it pays this for each character that its clock remembers. */
#define BREAK_COST 0.5F
/* After a pause, a drop in mark with no space in its place is far more often a gap than a start. */
#define MISSING_SPACE_COST 3.0F
#define PLAIN_SPACE_SCORE 2.0F

/* The costs of the tones' moving between two characters: by one offset, and by any number. */
#define DRIFT_COST 3.0F
#define JUMP_COST 8.0F

/*
 * In flutter, free edges fit the audio better than a true clock does. So a clock that has framed
 * some ten characters well gains this much on each. A start or stop that is plainly the wrong tone,
 * as they often are in any other mode, leaves only a part of that trust.
 */
#define TRUSTED_GAIN 1.5F
#define TRUST_A_CHARACTER 0.1F
#define PLAINLY_WRONG 2.0F
#define TRUST_LEFT 0.3F

/*
 * In data, a character that repeats the last costs this in place of its bits. Else a run of zeros
 * would pass for slow keying, and a run of 0x55 for a synchronous mode's reversals.
 */
#define REPEAT_COST 1.0F

/* A character is dropped this far behind idle, or with a start or stop this plainly wrong. */
#define BEAM 5.0F

static const search_path impossible = {NEVER, {LONG_AGO, LONG_AGO}};

void frame_search_start(frame_search *self, frame_format format)
{
    self->format = format;
    self->frame_steps = (int)(format.bits + 2) * GRID_STEPS;
    self->steps = 0;
    memset(self->idle_offsets[near(-1)], 0, sizeof self->idle_offsets[0]);
    memset(self->mark_totals[near(-1)], 0, sizeof self->mark_totals[0]);
    for (int64_t step = -NEAR_STEPS; step < 0; step++) {
        self->idle[near(step)] = self->arrival[near(step)] = impossible;
        self->last_end[near(step)] = LONG_AGO;
    }
    /* The audio may begin in the middle of anything. */
    for (int state = 0; state < RIVALS; state++)
        self->absent[state] =
            (absent_path){state == NOISE ? 0 : -self->format.prior.other_mode, LONG_AGO};
    for (int i = 0; i < OFFSETS; i++)
        self->idle_from[i] = impossible.from;
}

/* The best score from which a character could start at a step, without following a clock. */
KERNEL double best_at_rest(const frame_search *self, int64_t step)
{
    return greater(self->idle[near(step)].score, self->arrival[near(step)].score);
}

/* The best character that a start at this step can follow on its clock. */
KERNEL search_path follow_clock(const frame_search *self, int64_t start)
{
    const double *total = self->mark_totals[near(start)];
    search_path best = impossible;
    for (int64_t end = self->last_end[near(start - MIN_REST)]; end >= start - MAX_REST;
         end = self->last_end[near(end - 1)]) {
        const clock_offer *offer = &self->offers[near(end)];
        const float error = (float)(start - end) - offer->due;
        const double score = offer->score + total[offer->offset] - error * error * offer->precision;
        best.from.previous = score > best.score ? end : best.from.previous;
        best.score = greater(best.score, score);
    }
    return best;
}

KERNEL float missing_space_cost(const frame_search *self, const unit_scores *units, int64_t start)
{
    const float space = units->top[near(start + GRID_STEPS)][!self->format.mark];
    const float lack = smaller(1, larger(0, 1 - space / PLAIN_SPACE_SCORE));
    return self->format.two_tones ? MISSING_SPACE_COST * lack : 0;
}

KERNEL search_path follow_pause(const frame_search *self, const unit_scores *units, int64_t start)
{
    search_path idle = self->idle[near(start)];
    const int64_t gap = start + self->frame_steps - idle.from.previous;
    const bool unbroken = idle.from.arrived == LONG_AGO && gap < KEPT_STEPS / 2;
    const int64_t last_gap =
        idle.from.previous - self->nodes[kept(idle.from.previous)].best.from.previous;
    if (unbroken && gap > self->frame_steps + MAX_REST && llabs(gap - last_gap) <= 1)
        idle.score -= LONG_STOP_COST;
    else
        idle.score -= PAUSE_COST + missing_space_cost(self, units, start);
    return idle;
}

/*
 * A start with no mark before it has only its space as evidence, so a missing space costs double.
 */
KERNEL search_path follow_nothing(const frame_search *self, const unit_scores *units, int64_t start)
{
    search_path arrival = self->arrival[near(start)];
    arrival.score -= self->format.prior.no_lead + 2 * missing_space_cost(self, units, start);
    return arrival;
}

/* A character that is being built: its units' scores, and the best way to it that is known. */
typedef struct {
    offset_row scores;
    float top;
    double bar; /* below which it is dropped */
    search_path best;
    offset_row offsets; /* the scores of that path, less a constant */
} partial_node;

/*
 * Tries one more path into the character, at the same offset or after a move. True if that path is
 * the best so far.
 */
KERNEL bool try_after(partial_node *restrict self, search_path before,
                      const float *restrict offsets)
{
    if (before.score + self->top <= greater(self->best.score, self->bar))
        return false;
    offset_row joined;
    offset_row beside;
    row_neighbours(offsets, 1, beside);
    FOR_EACH_OFFSET
        joined[i] =
            self->scores[i] + larger(larger(offsets[i], -JUMP_COST), beside[i] - DRIFT_COST);
    const double score = before.score + row_top(joined);
    if (score <= self->best.score)
        return false;
    self->best = (search_path){score, before.from};
    row_copy(self->offsets, joined);
    return true;
}

/* Scores the units of a character that starts at `start`. False if it cannot reach `bar`. */
KERNEL bool begin_node(partial_node *restrict out, const frame_search *self,
                       const unit_scores *restrict units, int64_t start, double bar)
{
    const unsigned mark = self->format.mark;
    const int64_t first = start + GRID_STEPS;
    const int64_t end = start + self->frame_steps;
    if (start < 0 || units->top[near(first)][mark] > units->top[near(first)][!mark] + BEAM ||
        units->top[near(end)][!mark] > units->top[near(end)][mark] + BEAM)
        return false;
    const float code_cost = BIT_COST * (float)self->format.bits;
    offset_row sum;
    FOR_EACH_OFFSET
        sum[i] = units->llr[near(first)][!mark][i] + units->llr[near(end)][mark][i] - code_cost;
    floats low = *(loose_floats *)sum, high = *(loose_floats *)(sum + VECTOR_WIDTH);
    for (int64_t step = first + GRID_STEPS; step < end; step += GRID_STEPS) {
        low += *(const loose_floats *)units->either[near(step)];
        high += *(const loose_floats *)(units->either[near(step)] + VECTOR_WIDTH);
    }
    *(loose_floats *)sum = low;
    *(loose_floats *)(sum + VECTOR_WIDTH) = high;
    out->top = row_top(sum);
    if (best_at_rest(self, start) + out->top < bar)
        return false;
    out->bar = bar;
    row_copy(out->scores, sum);
    row_copy(out->offsets, sum);
    out->best = follow_nothing(self, units, start);
    out->best.score += out->top;
    return true;
}

KERNEL bool is_framed(const frame_search *self, const unit_scores *units, int64_t end, int offset)
{
    const unsigned mark = self->format.mark;
    const offset_row *first = units->llr[near(end - self->frame_steps + GRID_STEPS)];
    const offset_row *last = units->llr[near(end)];
    return larger(first[mark][offset] - first[!mark][offset],
                  last[!mark][offset] - last[mark][offset]) < PLAINLY_WRONG;
}

KERNEL void set_clock(frame_search *self, const unit_scores *units, int64_t end, bool on_clock)
{
    character_node *node = &self->nodes[kept(end)];
    node->clock = clock_unknown();
    node->trust = 0;
    if (on_clock) {
        const int64_t previous = node->best.from.previous;
        const character_node *before = &self->nodes[kept(previous)];
        node->clock = clock_after(&before->clock, end - self->frame_steps - previous);
        node->trust = is_framed(self, units, end, node->offset)
                          ? smaller(1, before->trust + TRUST_A_CHARACTER)
                          : TRUST_LEFT * before->trust;
    }
    const float spread = clock_spread(&node->clock);
    const double score =
        node->best.score + TRUSTED_GAIN * node->trust - quick_log(spread * sqrtf((float)TWO_PI));
    self->offers[near(end)] =
        (clock_offer){score - self->mark_totals[near(end)][node->offset], clock_due(&node->clock),
                      1 / (2 * spread * spread), node->offset};
}

unsigned frame_search_code(const frame_search *self, const unit_scores *units, int64_t end)
{
    const int offset = self->nodes[kept(end)].offset;
    const unsigned mark = self->format.mark;
    unsigned code = 0;
    for (int64_t back = 1; back <= self->format.bits; back++) {
        const unsigned marks = units->marks[kept(end - back * GRID_STEPS)];
        code = code << 1 | ((marks >> offset & 1) == mark);
    }
    return code;
}

KERNEL void refund_repeat(frame_search *self, const unit_scores *units, int64_t end)
{
    character_node *node = &self->nodes[kept(end)];
    if (frame_search_code(self, units, end) !=
        frame_search_code(self, units, node->best.from.previous))
        return;
    const float saved = BIT_COST * (float)self->format.bits - REPEAT_COST;
    node->best.score += saved;
    node->gain += saved;
}

/*
 * Finds the best character that ends with this step: out of nothing, after a pause, or after
 * another. False if none reaches `bar`.
 */
KERNEL bool end_character(frame_search *self, const unit_scores *units, const rivals *others,
                          int64_t end, double bar)
{
    character_node *node = &self->nodes[kept(end)];
    const int64_t start = end - self->frame_steps;
    self->last_end[near(end)] = self->last_end[near(end - 1)];
    partial_node built;
    if (!begin_node(&built, self, units, start, bar))
        return false;
    search_path clocked = follow_clock(self, start);
    /* Between bursts, a gap in the carrier may fall just where a start is due. */
    if (self->format.prior.drops_carrier)
        clocked.score -= missing_space_cost(self, units, start);
    bool on_clock = try_after(&built, clocked, self->node_offsets[near(clocked.from.previous)]);
    on_clock &=
        !try_after(&built, follow_pause(self, units, start), self->idle_offsets[near(start)]);
    if (built.best.score < bar)
        return false;

    const float top = row_top(built.offsets);
    self->last_end[near(end)] = end;
    node->best = built.best;
    node->offset = row_place(built.offsets, top);
    node->gain = built.scores[node->offset] - (float)(rival_score(others, FAST_KEYING, end) -
                                                      rival_score(others, FAST_KEYING, start));
    FOR_EACH_OFFSET
        self->node_offsets[near(end)][i] = built.offsets[i] - top;
    if (self->format.prior.repeats_codes && on_clock)
        refund_repeat(self, units, end);
    for (int rival = 0; rival < RIVALS; rival++)
        node->without[rival] = (float)(self->absent_scores[near(start)][rival] - node->best.score);
    set_clock(self, units, end, on_clock);
    return true;
}

KERNEL void add_to_totals(frame_search *restrict self, const unit_scores *restrict units,
                          int64_t step)
{
    double *restrict total = self->mark_totals[near(step)];
    const double *restrict before = self->mark_totals[near(step - 1)];
    FOR_EACH_OFFSET
        total[i] = before[i] + units->held[in_unit(step)][self->format.mark][i];
}

/* The scores of the character that ends with each step of a unit, or NEVER if none does. */
typedef struct {
    double ended[GRID_STEPS];
    double stopped[GRID_STEPS]; /* with which it would go on to idle */
} unit_characters;

KERNEL void note_relative_scores(frame_search *self, const rivals *others, const double *ended,
                                 int64_t first)
{
    double best = -INFINITY;
    FOR_EACH_STEP {
        const size_t at = near(first + step);
        const double relative_score = self->relative_score[at] =
            greater(ended[step], self->idle[at].score) -
            rival_score(others, FAST_KEYING, first + step);
        best = greater(best, relative_score);
    }
    self->unit_relative[near(first) / GRID_STEPS] = best;
}

/*
 * A character must come within the beam of the best path that has lately rested. A path that rested
 * some steps ago is taken to have gained since then what fast keying has.
 */
KERNEL void end_characters(frame_search *self, const unit_scores *units, const rivals *others,
                           int64_t first, unit_characters *restrict out)
{
    double lead = best_at_rest(self, first - 1) - rival_score(others, FAST_KEYING, first - 1);
    FOR_EACH_STEP {
        const int64_t end = first + step;
        add_to_totals(self, units, end);
        out->ended[step] = out->stopped[step] = NEVER;
        const double bar = lead + rival_score(others, FAST_KEYING, end - 1) - BEAM;
        if (!end_character(self, units, others, end, bar))
            continue;
        const character_node *node = &self->nodes[kept(end)];
        out->ended[step] = node->best.score;
        out->stopped[step] = node->best.score - BREAK_COST * (clock_starts(&node->clock) - 1);
        lead = greater(lead, out->stopped[step] - rival_score(others, FAST_KEYING, end));
    }
}

/*
 * A character starts, and a signal arrives, from paths that are at least a unit old. So each kind
 * of state can take the whole unit in turn.
 */
VECTORISED static void take_search_steps(frame_search *self, const metric *heard,
                                         const rivals *others)
{
    const int64_t first = self->steps;
    unit_characters characters;
    end_characters(self, &heard->units, others, first, &characters);
    advance_idle_mark(self, &heard->units, characters.stopped, first);
    advance_absence(self, others, first);
    note_relative_scores(self, others, characters.ended, first);
    self->steps += GRID_STEPS;
}

void frame_search_advance(frame_search *self, const metric *heard, const rivals *others)
{
    if (self->steps < heard->steps)
        take_search_steps(self, heard, others);
}
