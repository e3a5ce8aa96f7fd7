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

/* Whether a pair's trial ranks many speeds, which is most of its cost. */
bool trials_rank_speeds(const trials *self, const candidate *pair);
/* Asks the framing that ranks them, as in trial_verbs. trials_rank_speeds() must be true. */
bool trials_need_more_audio(trials *self, candidate pair, trial_terms terms, leading_format *lead,
                            size_t *work);
/* The result is that of the last framing to be tried, with the work of them all. */
void trials_run(trials *self, candidate pair, trial_terms terms, trial_result *out);
/* Refuses the signal that the last trial found, for a reason of the caller's, and traces that. */
void trials_overrule(const trials *self, candidate pair, trial_terms terms, trial_result *result,
                     const char *rule);

#endif
