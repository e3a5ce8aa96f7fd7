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
/*
 * Scores saturate, which would hide a lone start bit in idle mark. Idle is therefore also charged,
 * with this weight, for any space that is heard while mark scores under MISSING_MARK_SCORE.
 */
#define HIDDEN_SPACE_WEIGHT 1.5F
#define MISSING_MARK_SCORE (-1.0F)
/* With the squelch off, each step of idle costs enough for noise to spell something instead. */
#define UNSQUELCHED_IDLE_COST 0.1F

/* An idle path was there at some offset before the unit, or begins at one of its steps. */
enum { AFTER_STOP = OFFSETS, AFTER_ARRIVAL = AFTER_STOP + GRID_STEPS };
enum { IDLE_SOURCES = AFTER_ARRIVAL + GRID_STEPS };

/* Idle mark in the step before a unit, and in each of its steps. Scores are less `base`. */
typedef struct {
    offset_row scores[1 + GRID_STEPS];
    offset_row sources[1 + GRID_STEPS]; /* indexes of `from`, as floats to move with the scores */
    backpointer from[IDLE_SOURCES];
    double base;
} idle_unit;

/* Idle mark goes on at each offset, unless a character or a new signal does better. */
KERNEL void extend_idle(idle_unit *restrict idle, const frame_search *restrict self,
                        const unit_scores *restrict units, int64_t first, const double *stopped)
{
    const search_path *arrivals = &self->arrival[near(first - GRID_STEPS)];
    const float cost = self->format.squelched ? 0 : UNSQUELCHED_IDLE_COST;
    const unsigned tone = self->format.mark;
    FOR_EACH_STEP {
        const size_t at = near(first) + (size_t)step;
        const float stop_score = (float)(stopped[step] - idle->base);
        const float arrival_score = (float)(arrivals[step].score - idle->base);
        const float stop_source = (float)(AFTER_STOP + step);
        const float arrival_source = (float)(AFTER_ARRIVAL + step);
        const float *mark = units->llr[at][tone], *space = units->llr[at][!tone];
        idle->from[AFTER_STOP + step] = (backpointer){first + step, LONG_AGO};
        idle->from[AFTER_ARRIVAL + step] = arrivals[step].from;
        FOR_EACH_OFFSET {
            const float hidden = larger(smaller(space[i], 2 * (MISSING_MARK_SCORE - mark[i])), 0);
            const float stayed =
                idle->scores[step][i] +
                (units->held[step][tone][i] - cost - hidden * (HIDDEN_SPACE_WEIGHT / GRID_STEPS));
            const float after_stop = stop_score + self->node_offsets[at][i];
            const float after_arrival = arrival_score + mark[i];
            const float begun = larger(after_arrival, after_stop);
            const float old_source = idle->sources[step][i];
            const float new_source = after_arrival > after_stop ? arrival_source : stop_source;
            idle->scores[step + 1][i] = larger(begun, stayed);
            idle->sources[step + 1][i] = begun > stayed ? new_source : old_source;
        }
    }
}

/* Notes the best offset's path at each step, and every offset's at the last. */
KERNEL void record_idle(frame_search *restrict self, const idle_unit *restrict idle, int64_t first)
{
    float tops[GRID_STEPS], sources[GRID_STEPS];
    reduce_rows(BY_MAXIMUM, idle->scores + 1, tops);
    offset_row *below_top = &self->idle_offsets[near(first)];
    offset_row at_top[GRID_STEPS];
    FOR_EACH_STEP {
        FOR_EACH_OFFSET {
            const float below = below_top[step][i] = idle->scores[step + 1][i] - tops[step];
            const float source = idle->sources[step + 1][i];
            at_top[step][i] = below == 0 ? source : 0;
        }
    }
    reduce_rows(BY_MAXIMUM, at_top, sources);
    FOR_EACH_STEP
        self->idle[near(first) + (size_t)step] =
            (search_path){idle->base + tops[step], idle->from[(int)sources[step]]};
    for (int i = 0; i < OFFSETS; i++)
        self->idle_from[i] = idle->from[(int)idle->sources[GRID_STEPS][i]];
}

KERNEL void advance_idle_mark(frame_search *restrict self, const unit_scores *restrict units,
                              const double *stopped, int64_t first)
{
    const double before = self->idle[near(first - 1)].score;
    const search_path *arrivals = &self->arrival[near(first - GRID_STEPS)];
    double base = before;
    FOR_EACH_STEP
        base = greater(base, greater(stopped[step], arrivals[step].score));
    idle_unit idle;
    idle.base = base;
    FOR_EACH_OFFSET {
        idle.scores[0][i] = (float)(before - base) + self->idle_offsets[near(first - 1)][i];
        idle.sources[0][i] = (float)i;
    }
    memcpy(idle.from, self->idle_from, sizeof self->idle_from);
    extend_idle(&idle, self, units, first, stopped);
    record_idle(self, &idle, first);
}

/* Luck decides which is the better, so a branch would often be mispredicted. */
KERNEL void keep_better(absent_path *survivor, double score, int64_t previous)
{
    survivor->previous = score > survivor->score ? previous : survivor->previous;
    survivor->score = greater(score, survivor->score);
}

/*
 * Advances the paths with no signal, one for each rival, and a signal's arrival out of noise. A
 * signal may give way to noise, and noise to another mode, at any step. Another mode ends only with
 * a unit, which keeps each step from waiting on the last.
 */
KERNEL void advance_absence(frame_search *restrict self, const rivals *restrict others,
                            int64_t first)
{
    const keying_prior costs = self->format.prior;
    /* With the squelch off, a path must enter a signal in the first unit, and never leave. */
    const double barred = self->format.squelched || first == 0 ? 0 : NEVER;
    /* Less what its rival has gained in this unit, a path's score changes only if it is beaten. */
    absent_path paths[RIVALS];
    for (int rival = 0; rival < RIVALS; rival++)
        paths[rival] = (absent_path){barred < 0 ? barred : self->absent[rival].score,
                                     self->absent[rival].previous};
    FOR_EACH_STEP {
        const int64_t now = first + step;
        const search_path *idle = &self->idle[near(now)];
        double *scores = self->absent_scores[near(now)];
        double gained[RIVALS];
        for (int rival = 0; rival < RIVALS; rival++)
            gained[rival] = frame_search_rival_gain(self, others, rival, first - 1, now);
        keep_better(&paths[NOISE], idle->score - costs.departure + barred - gained[NOISE],
                    idle->from.previous);
        const absent_path noise = {paths[NOISE].score + gained[NOISE], paths[NOISE].previous};
        for (int rival = 0; rival < NOISE; rival++)
            keep_better(&paths[rival], noise.score - costs.other_mode - gained[rival],
                        noise.previous);
        for (int rival = 0; rival < RIVALS; rival++)
            scores[rival] = paths[rival].score + gained[rival];
        const float cost = now - noise.previous < IN_USE_STEPS ? costs.arrival : NEW_SIGNAL_COST;
        self->arrival[near(now)] = (search_path){noise.score - cost, {noise.previous, now}};
    }
    const double *scores = self->absent_scores[near(first + GRID_STEPS - 1)];
    for (int rival = 0; rival < RIVALS; rival++)
        self->absent[rival] = (absent_path){scores[rival], paths[rival].previous};
    for (int rival = 0; rival < NOISE; rival++)
        keep_better(&self->absent[NOISE], scores[rival] - OTHER_END_COST, paths[rival].previous);
}

#endif
