/* Each of these sets one part of the model from the examples, and relies on those above it. */
#ifndef RX_DETECT_SEQUENCE_FIT_H
#define RX_DETECT_SEQUENCE_FIT_H

#include "rx/detect/sequence/examples.h"

/* A tone that is left out by `only` gets no signal. Returns the SNR of a unit, as a power ratio. */
double fit_levels(model *params, const examples *seen, rtty_tones only);

typedef struct {
    double units_late;
    double precision; /* 1 / variance */
} edge_time;

/* How late an example's edges are, as a weighted mean over all of them. */
edge_time time_edges(const example *seen, const model *params);

/* The speed needs more edges than the examples hold, so it keeps totals of its own. */
typedef struct {
    double nominal_baud;
    double spread; /* of the edges' places in their characters, weighted by their precision */
    double moment; /* the same, times the length of a unit that they imply */
} speed_totals;

void speed_totals_add(speed_totals *self, const example *seen, const model *params);
/* Fits the speed, the period and the regularity. */
void fit_clock(model *params, const examples *seen, const speed_totals *speed);

/* Fits the tones and the turns. The examples must be aligned, and will not be afterwards. */
void fit_phase(model *params, const examples *seen);

/* The examples must be aligned. */
void fit_coherence(model *params, const examples *seen);

#endif
