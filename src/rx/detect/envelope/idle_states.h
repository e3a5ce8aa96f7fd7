/*
 * The states of the frame search that lie between characters: idle mark, and no signal at all.
 * Only frame_search.c includes this, so that these kernels are compiled into its vectorised loop.
 */
#ifndef RX_DETECT_ENVELOPE_IDLE_STATES_H
#define RX_DETECT_ENVELOPE_IDLE_STATES_H

#include "rx/detect/envelope/frame_search.h"

/* Costs are in nats. This is the cost of a signal's coming to a frequency that has been quiet. */
#define NEW_SIGNAL_COST 8.0F
/*
 * The end of another mode is costly, or a few lucky characters could be picked out of its middle.
 */
#define OTHER_END_COST 8.0F
/* A machine seldom pauses: it pays this for each character that its clock remembers. */
#define BREAK_COST 0.5F
/*
 * Scores saturate, which would hide a lone start bit in idle mark. Idle is therefore also charged,
 * with this weight, for any space that is heard while mark scores under MISSING_MARK_SCORE.
 */
#define HIDDEN_SPACE_WEIGHT 1.5F
#define MISSING_MARK_SCORE (-1.0F)
/* With the squelch off, each step of idle costs enough for noise to spell something instead. */
#define UNSQUELCHED_IDLE_COST 0.1F
/* An age stops at this many steps, which stands for LONG_AGO. */
enum { OLDEST_AGE = 1 << 30 };

KERNEL int32_t age_of(int64_t then, int64_t step)
{
    return then == LONG_AGO || step - then > OLDEST_AGE ? OLDEST_AGE : (int32_t)(step - then);
}

KERNEL int64_t step_of_age(int32_t age, int64_t step)
{
    return age == OLDEST_AGE ? LONG_AGO : step - age;
}

/* Idle mark goes on at each offset, unless a character or a new signal does better. */
KERNEL void advance_idle_mark(frame_search *restrict self, const unit_scores *restrict units,
                              int64_t step)
{
    enum { STAYED, STOPPED, ARRIVED };
    const character_node *node = &self->nodes[kept(step)];
    const search_path arrival = self->arrival[near(step - GRID_STEPS)];
    const double ended = frame_search_has_character(self, step)
                             ? node->best.score - BREAK_COST * (clock_starts(&node->clock) - 1)
                             : NEVER;
    const double idle =
        self->idle[near(step - 1)].score - (self->format.squelched ? 0 : UNSQUELCHED_IDLE_COST);
    const double base = greater(idle, greater(ended, arrival.score));
    const float after[] = {(float)(idle - base), (float)(ended - base),
                           (float)(arrival.score - base)};
    const float *mark = units->llr[near(step)][self->format.mark];
    const float *space = units->llr[near(step)][!self->format.mark];
    const float *held = units->held[in_unit(step)][self->format.mark];
    offset_row row;
    const int32_t previous_age = age_of(arrival.from.previous, step);
    const int32_t arrived_age = age_of(arrival.from.arrived, step);
    FOR_EACH_OFFSET {
        const float hidden = larger(0, smaller(space[i], 2 * (MISSING_MARK_SCORE - mark[i])));
        const float stayed = after[STAYED] + self->idle_offsets[near(step - 1)][i] + held[i] -
                             hidden * (HIDDEN_SPACE_WEIGHT / GRID_STEPS);
        const float stopped = after[STOPPED] + self->node_offsets[near(step)][i];
        const float arrived = after[ARRIVED] + mark[i];
        row[i] = larger(stayed, larger(arrived, stopped));
        const int32_t old_previous = self->previous_ages[i] + (self->previous_ages[i] < OLDEST_AGE);
        const int32_t old_arrived = self->arrived_ages[i] + (self->arrived_ages[i] < OLDEST_AGE);
        const int32_t new_previous = stopped >= arrived ? 0 : previous_age;
        const int32_t new_arrived = stopped >= arrived ? OLDEST_AGE : arrived_age;
        self->previous_ages[i] = stayed >= row[i] ? old_previous : new_previous;
        self->arrived_ages[i] = stayed >= row[i] ? old_arrived : new_arrived;
    }
    const float top = row_top(row);
    const int place = row_place(row, top);
    FOR_EACH_OFFSET
        self->idle_offsets[near(step)][i] = row[i] - top;
    self->idle[near(step)] = (search_path){base + top,
                                           {step_of_age(self->previous_ages[place], step),
                                            step_of_age(self->arrived_ages[place], step)}};
}

KERNEL void keep_better(search_path *survivor, double score, backpointer from)
{
    if (score > survivor->score)
        *survivor = (search_path){score, from};
}

/* Advances the paths with no signal, one for each rival, and a signal's arrival out of noise. */
KERNEL void advance_absence(frame_search *self, const rivals *others, int64_t step)
{
    const keying_prior *costs = &self->format.prior;
    const search_path *idle = &self->idle[near(step)];
    search_path *now = self->absent;
    /* With the squelch off, a path must enter a signal in the first unit, and can never leave. */
    const double barred = self->format.squelched || step <= GRID_STEPS ? 0 : NEVER;
    for (int state = 0; state < RIVALS; state++)
        now[state].score = greater(
            NEVER, now[state].score + frame_search_rival_gain(self, others, state, step - 1, step) +
                       barred);
    for (int state = 0; state < NOISE; state++)
        keep_better(&now[NOISE], now[state].score - OTHER_END_COST, now[state].from);
    for (int state = 0; state < NOISE; state++)
        keep_better(&now[state], now[NOISE].score - costs->other_mode, now[NOISE].from);
    keep_better(&now[NOISE], idle->score - costs->departure + barred, idle->from);
    for (int state = 0; state < RIVALS; state++)
        self->absent_scores[near(step)][state] = now[state].score;

    const int64_t previous = now[NOISE].from.previous;
    const float cost = step - previous < IN_USE_STEPS ? costs->arrival : NEW_SIGNAL_COST;
    self->arrival[near(step)] = (search_path){now[NOISE].score - cost, {previous, step}};
}

#endif
