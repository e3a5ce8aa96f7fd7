/* Puts a pair of tones to the trial of each framing that is looked for, until one takes it. */
#ifndef RX_ACQUIRE_TRIALS_H
#define RX_ACQUIRE_TRIALS_H

#include "rx/framing/framing.h"

typedef struct {
    const settings *set;
    double rate_hz;
    framing_rack rack;
    const framing *last; /* the framing whose trial ran last */
} trials;

/* Keeps the pointer. False means no memory. */
bool trials_init(trials *self, const settings *set, double rate_hz);
void trials_free(trials *self);

/* The result is that of the last framing to be tried, with the work of them all. */
void trials_run(trials *self, candidate pair, trial_terms terms, trial_result *out);
/* Refuses the signal that the last trial found, for a reason of the caller's, and traces that. */
void trials_overrule(const trials *self, candidate pair, trial_terms terms, trial_result *result,
                     const char *rule);

#endif
