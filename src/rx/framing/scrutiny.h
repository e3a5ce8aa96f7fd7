/*
 * A second opinion on a reading that has beaten every rival. Rivals stand for the modes that we
 * know, and a mode that is like none of them may lose to a framing and still not be its signal. So
 * this asks nothing about other modes, but two things of the copy itself:
 *
 *   - Does it explain the audio? What is left when its keying is subtracted should be noise, which
 *     differs each time that a symbol is sent. And a tone should hold from one unit to the next.
 *   - Is its evidence more than one waveform over and over? Each different symbol counts once, for
 *     as much as its edges keep to the clock.
 */
#ifndef RX_FRAMING_SCRUTINY_H
#define RX_FRAMING_SCRUTINY_H

#include "rx/common/settings.h"
#include "rx/framing/pattern.h"
#include "rx/framing/trial.h"

typedef struct {
    pattern pattern;
    bool is_pattern;          /* most of the run only repeats */
    bool is_explained;        /* nothing shows that the copy fails to explain the audio */
    bool is_surely_explained; /* even with no allowance for the error of measurement */
    bool is_clean;            /* there is hardly any residual at all */
    bool is_one_symbol;       /* it is nearly all one symbol, well keyed */
    bool idles;               /* that symbol is the idle signal */
    double evidence;          /* of its edges, in nats */
} scrutiny;

scrutiny scrutinise(const shape_run *run);
/*
 * Whether the copy explains the audio. Another mode is tested over and over, so in time noise would
 * hide its flaws. Therefore a signal that has failed before gets no benefit of the doubt.
 */
static inline bool scrutiny_explains(const scrutiny *self, bool has_failed)
{
    return has_failed ? self->is_surely_explained : self->is_explained;
}

/* Whether there is more to the run than one waveform, given a prior cost in nats. */
bool scrutiny_proves(const scrutiny *self, double prior_cost);
/* Whether a trial that has found `result->seen` may pass. If not, sets its outcome and rule. */
bool scrutiny_allows(const scrutiny *self, const settings *set, const trial_terms *terms,
                     trial_result *result);
/* Sets the outcome and the rule of a trial whose run has too little evidence. */
void scrutiny_withhold(const scrutiny *self, trial_result *result);

#endif
