/*
 * What the runs of mark and space show of a signal whose format is not known: how long its unit is,
 * and how steady its tones are. Both are read from what the metric has kept, and cost little.
 */
#ifndef RX_DETECT_ENVELOPE_KEYING_H
#define RX_DETECT_ENVELOPE_KEYING_H

#include "rx/detect/envelope/envelopes.h"

typedef struct {
    /* The speed at which one tone's runs are whole units, from 0.4 to 1.25 times the bank's. */
    double baud;
    double baud_sigmas; /* how much better they fit it than runs of any length would */
    /*
     * How much a held tone's power changes from one unit to the next, as the difference over the
     * sum: near 0 if it is steady, and 0.5 if it fades afresh in each.
     */
    double scintillation;
} keying_estimate;

/* Every field is 0 if there are too few runs to tell. */
keying_estimate keying_measure(const envelopes *heard);

#endif
