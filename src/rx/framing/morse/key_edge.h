/*
 * Tests whether a mark ended because a key opened. If so, the audio as a whole loses just the power
 * that the tone does. It loses none if the transmitter only moved to another tone, and far more if
 * a wide burst ended. The end of the mark is used because a radio's AGC acts at once as a tone
 * comes on, but recovers slowly as it goes.
 */
#ifndef RX_FRAMING_MORSE_KEY_EDGE_H
#define RX_FRAMING_MORSE_KEY_EDGE_H

#include "dsp/history.h"

typedef struct {
    double time_s;
    double steady_s; /* how long the key is steady on each side of the edge */
    double pitch_hz;
} key_edge;

/* Starts as all zeros, but for the audio. */
typedef struct {
    const history *audio;
    double rate_hz;
    unsigned count;
    double others, mean_change; /* all other power during a mark, and its mean change */
} edge_meter;

/*
 * The log-likelihood ratio that a key opened, in nats; 0 if the audio does not hold enough of the
 * edge.
 */
double key_edge_evidence(edge_meter *self, key_edge edge);

#endif
