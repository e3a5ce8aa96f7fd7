/*
 * Gauging one bin of the waterfall: how likely is it that the key is down at present?
 *
 * That takes the noise and the level that a mark would have. Both are measured afresh from the
 * audio either side of the present, never from earlier decisions, so a mistake cannot feed itself.
 */
#ifndef CW_TAPE_GAUGE_H
#define CW_TAPE_GAUGE_H

#include "cw/tape/waterfall.h"

enum {
    GAUGE_SURVEY_ROWS = 16, /* a survey serves for this many rows */
    GAUGE_TRACE_ROWS = 2 * WATERFALL_REACH + 1
};

typedef struct {
    const waterfall *waterfall;
    float nearness[GAUGE_TRACE_ROWS];

    /* The last survey. Its traces are centred on the present of that time. */
    size_t bin;
    double noise;
    float strongest;
    float amplitudes[GAUGE_TRACE_ROWS + GAUGE_SURVEY_ROWS];
    float says[GAUGE_TRACE_ROWS + GAUGE_SURVEY_ROWS];
} gauge;

void gauge_init(gauge *self, const waterfall *source);
void gauge_survey(gauge *self, size_t bin);
/* The log odds of a mark in the present row, in nats; the survey was `age` rows ago. */
double gauge_evidence(const gauge *self, int age);

#endif
