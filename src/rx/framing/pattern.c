#include "rx/framing/pattern.h"

/* A state is the pattern's length in symbols. A line of a picture lasts no more than this many. */
enum { NO_PATTERN, LONGEST_PATTERN = 8, STATES };
/*
 * The cost of starting a pattern, in nats. It is about what one copied symbol gains, so that a
 * doubled letter hardly counts.
 */
#define ONSET_COST 3.0
/*
 * The chance that a unit differs from its model: the most if either is in doubt, the least if not.
 */
#define MAX_FLIP 0.1
#define MIN_FLIP 0.002

/* The log-likelihood ratio of a symbol as a copy of another, against free bits. */
static double copy_gain(const symbol_shape *copy, const symbol_shape *model, unsigned bits)
{
    double gain = bits * (M_LN2 + log(1 - MAX_FLIP));
    for (unsigned unit = 0; unit < copy->units; unit++) {
        if (!((copy->keying ^ model->keying) >> unit & 1))
            continue;
        const double margin = smaller(shape_margin(copy, unit), shape_margin(model, unit));
        gain += clamp(-margin, log(MIN_FLIP), log(MAX_FLIP / (1 - MAX_FLIP)));
    }
    return gain;
}

static uint8_t best_state(const double *scores)
{
    uint8_t best = NO_PATTERN;
    for (unsigned state = 0; state < STATES; state++)
        best = scores[state] > scores[best] ? (uint8_t)state : best;
    return best;
}

pattern pattern_find(const shape_run *run)
{
    uint8_t came_from[MAX_SIGHTED][STATES] = {0};
    double scores[STATES] = {0};
    for (size_t n = 0; n < run->count; n++) {
        const uint8_t leader = best_state(scores);
        const double onset = scores[leader] - ONSET_COST;
        scores[NO_PATTERN] = scores[leader];
        came_from[n][NO_PATTERN] = leader;
        for (unsigned length = 1; length < STATES; length++) {
            came_from[n][length] = scores[length] >= onset ? (uint8_t)length : leader;
            scores[length] = length > n
                                 ? -INFINITY
                                 : fmax(scores[length], onset) +
                                       copy_gain(&run->each[n], &run->each[n - length], run->bits);
        }
    }
    pattern found = {0};
    uint8_t state = best_state(scores);
    for (size_t n = run->count; n-- > 0; state = came_from[n][state]) {
        found.repeats[n] = state != NO_PATTERN;
        found.count += found.repeats[n];
    }
    return found;
}
