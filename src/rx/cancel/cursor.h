/* Steps through a mixture in order of time: each sample, and each slot as its ramp begins. */
#ifndef RX_CANCEL_CURSOR_H
#define RX_CANCEL_CURSOR_H

#include "rx/cancel/kalman.h"

/* The start of a slot. */
typedef struct {
    size_t source, slot;
} boundary;

typedef struct {
    const mixture *mix;
    size_t next_sample;
    size_t next_slot[MAX_SOURCES];
    double ramp_from_s[MAX_SOURCES], next_ramp_s[MAX_SOURCES];
    float complex carrier_step[MAX_GAINS];
    observation sample;
    boundary edge;
} cursor;

typedef enum { CURSOR_ENDED, CURSOR_SAMPLE, CURSOR_BOUNDARY } cursor_event;

void cursor_start(cursor *self, const mixture *mix);
/* Moves to the next sample or boundary, and says whether `sample` or `edge` now describes it. */
cursor_event cursor_next(cursor *self);

/*
 * At a boundary, has each lane of a filter send its symbol, and ages the source's gains.
 * `aged` has an entry for each tone.
 */
void cursor_enter_slot(const cursor *self, kalman *filter, const uint8_t *symbols, ageing *aged);

#endif
