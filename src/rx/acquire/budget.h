/*
 * What the finder may spend on trials. It is a token bucket: the audio fills it at a steady rate,
 * and trials empty it. While it is well filled every pair is tried, and the emptier it is, the more
 * a pair must promise. So a crowded band costs no more than that rate, and the likeliest signals
 * still come first.
 *
 * A long shot is a pair whose power does not behave as a teleprinter's does. Speech offers hundreds
 * a second, so those that fail are also charged to a second bucket, which is far smaller.
 */
#ifndef RX_ACQUIRE_BUDGET_H
#define RX_ACQUIRE_BUDGET_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as all zeros, which is full. Effort is counted in steps, the same on every machine. */
typedef struct {
    double spent_steps;
    double wasted_steps; /* on long shots that heard no keying */
    double filled_s;
} budget;

/* What is known of a pair before its trial. */
typedef struct {
    double correlation; /* of its tones' powers: -1 if they alternate perfectly */
    double waited_s;    /* since its trial fell due */
} prospect;

void budget_fill(budget *self, double now_s);
/* `is_wasted` is for a long shot that heard no keying. */
void budget_spend(budget *self, size_t steps, bool is_wasted);
/* The search has found a signal, and so was worth all that it cost. */
void budget_refund(budget *self);

bool budget_allows(const budget *self, prospect pair);
bool budget_allows_long_shot(const budget *self);
/* How long to rest after a look that took this many steps. */
double budget_rest_s(const budget *self, size_t steps);

#endif
