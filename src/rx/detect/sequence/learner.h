/* Keeps the model true to the signal, from the characters that have been decided. */
#ifndef RX_DETECT_SEQUENCE_LEARNER_H
#define RX_DETECT_SEQUENCE_LEARNER_H

#include "rx/detect/sequence/fit.h"

typedef struct {
    model params;
    examples seen;
    speed_totals speed;
    rtty_tones only;
    size_t fitted; /* examples there had been at the last fit */
    double unit_snr;
} learner;

/* Until it has fitted some examples, only the model's tones and clock are of any use. */
void learner_start(learner *self, const rtty_signal *signal, unsigned antennas, rtty_tones only);
/* Starts again on the same sender after a gap, and keeps what was learned of its clock. */
void learner_resume(learner *self, const rtty_signal *signal);
/* Keeps the model, but forgets the examples, which are about to be decided again. */
void learner_forget(learner *self);
void learner_add(learner *self, const baseband *heard, int64_t step, unsigned code);
/*
 * Like learner_add(), for a synchronous slot. `pattern` has a bit for each unit, the first lowest,
 * and 1 for mark.
 */
void learner_add_pattern(learner *self, const baseband *heard, int64_t step, unsigned pattern);
/* Whether enough has been added to be worth a fit. */
bool learner_is_due(const learner *self);
void learner_fit(learner *self);
measurement learner_measure(const learner *self);

#endif
