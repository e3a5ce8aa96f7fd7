/*
 * A rough score of the audio, the same for every path. It stands in for real scores wherever paths
 * that end at different times must be compared, and it is never added to a path's own.
 */
#ifndef RX_DETECT_SEQUENCE_ROUGH_METRIC_H
#define RX_DETECT_SEQUENCE_ROUGH_METRIC_H

#include "rx/detect/sequence/baseband.h"

typedef struct {
    int64_t steps;                   /* how many have been scored */
    float unit[TONES][RECENT_STEPS]; /* of the unit that ends with each step */
    double mark_total[RECENT_STEPS]; /* running totals, a step at a time: of mark... */
    double best_total[RECENT_STEPS]; /* ...and of whichever tone is the better */
} rough_metric;

void rough_metric_start(rough_metric *self);
/* Call after each unit that the baseband gains. */
void rough_metric_extend(rough_metric *self, const baseband *heard, const model *params);

static inline float rough_mark(const rough_metric *self, int64_t from, int64_t to)
{
    return (float)(self->mark_total[recent(to)] - self->mark_total[recent(from)]);
}

static inline float rough_best(const rough_metric *self, int64_t from, int64_t to)
{
    return (float)(self->best_total[recent(to)] - self->best_total[recent(from)]);
}

/* The score of one unit of a tone, with nothing known of its phase. */
static inline float rough_unit(const rough_metric *self, unsigned tone, int64_t from)
{
    return self->unit[tone][recent(from + UNIT_STEPS - 1)];
}

/*
 * Like rough_mark(), but from the audio of these steps alone. It is slower than the running totals,
 * but is not blurred by a fast fade.
 */
float rough_mark_closely(const baseband *heard, const model *params, int64_t from, int64_t to);

#endif
