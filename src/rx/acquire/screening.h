/*
 * What the survey alone says of a pair of tones, at a thousandth of the cost of a trial.
 *
 * A teleprinter always has one of its two tones on, so their summed power is steady, and it takes
 * no notice of the rest of the band. A voice's partials come and go with each syllable, together.
 */
#ifndef RX_ACQUIRE_SCREENING_H
#define RX_ACQUIRE_SCREENING_H

#include "rx/common/survey.h"
#include "rx/framing/trial.h"

typedef struct {
    double top_baud;  /* at any higher speed, a unit would have too little energy to be read */
    bool is_unlikely; /* its power does not behave as a teleprinter's does */
} screening;

/* From `from_s` to the end of the survey's average. `correlation` is that of the pair's powers. */
screening screen_pair(survey *band, const candidate *pair, double correlation, double from_s);

#endif
