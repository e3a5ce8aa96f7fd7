/*
 * A sequential test of whether keying is Morse.
 *
 * The fist reads something from any tone that comes and goes, such as one of a teleprinter's. So
 * the likelihood of the timing as Morse is compared with that under rival models: that the lengths
 * are random, that they are a clock's runs of bits, or that they repeat with some short period, as
 * idling and time signals do. Page's cumulative sum keeps the score against each.
 *
 * Timing is not enough. A mode that wanders over many tones visits each in a rhythm that no rival
 * predicts. Its transmitter never stops, however, whereas a space in Morse is silence. So what the
 * audio does at the end of each mark (key_edge.h) has a score too.
 */
#ifndef RX_FRAMING_MORSE_PROOF_H
#define RX_FRAMING_MORSE_PROOF_H

#include <stdint.h>

#include "cw/fist/reading.h"

enum { LONGEST_PERIOD = 16, CLOCKS = 54, TIMING_RIVALS = 1 + LONGEST_PERIOD + CLOCKS };

typedef struct {
    float middle, spread;
} laplace_distribution;

/* Scores are log-likelihood ratios, in nats. Each pair is of a space and of a mark. */
typedef struct {
    uint64_t marks;
    double mark_rates_hz;                   /* the sum of the reciprocals of the marks' lengths */
    uint64_t count;                         /* of the marks that did not follow a rest */
    keyed_length recent[LONGEST_PERIOD][2]; /* a ring */
    laplace_distribution random[2];         /* of the logarithms */
    float bias_s[2][CLOCKS];                /* by how much lengths outlast each clock's runs */
    float scores[TIMING_RIVALS];
    float timing;  /* the least of `scores` */
    float silence; /* the score of the spaces */
} morse_proof;

void proof_start(morse_proof *self);
/* `edge_evidence` is that of key_edge.h. */
void proof_take(morse_proof *self, const morse_element *read, float edge_evidence);
/* How far Morse is ahead of the likeliest rival, in nats. */
float proof_lead(const morse_proof *self);
/* Whether a few marks, which were all that was sent, stood alone and were timed like Morse. */
bool proof_is_brief_and_clean(const morse_proof *self, bool pitch_is_told);
/* Whether Morse is so far behind that nothing heard so far can have been Morse. */
bool proof_has_failed(const morse_proof *self);

#endif
