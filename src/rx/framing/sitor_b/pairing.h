/*
 * The envelope detector's framing for SITOR-B: where the slots lie, and which tone is mark.
 *
 * At every step, offset and polarity it supposes that an RX slot has just ended, and weighs that
 * slot together with its DX slot. The evidence is a log-likelihood ratio: one of the code's 36
 * pairs, against 14 free bits. Whatever the levels, its exponential has a mean of 1 on any keying
 * or noise whose bits are independent, so a run of pairs gains x nats by chance once in e^x tries.
 *
 * A Viterbi search joins pairs into runs, on a clock that may slip. A run has a cost to start, and
 * is a lock at each step where it outscores every other path, that of no signal included.
 */
#ifndef RX_FRAMING_SITOR_B_PAIRING_H
#define RX_FRAMING_SITOR_B_PAIRING_H

#include "code/sitor.h"
#include "rx/detect/envelope/envelopes.h"

enum { PAIR_STEPS = PAIR_UNITS * GRID_STEPS };

/*
 * How many steps are kept. Soft bits must reach back to five slots before a pair's DX slot, and
 * runs by a pair's period and a slip.
 */
enum { WEIGHED_STEPS = 1024, RUN_STEPS = 128 };

/* The best run that ends with a step, at each offset. */
typedef struct {
    offset_row score; /* less the best path's at that step */
    offset_row pairs; /* how many, up to a limit */
    offset_row slip;  /* steps by which those have overrun the nominal speed */
} pair_runs;

typedef struct {
    double tone_hz[TONES]; /* mark is the tone of four units in seven */
    double power;          /* of a unit, less the noise */
    double end_s;          /* of its newest RX slot */
    double slot_s;
    int pairs; /* 0 if there is no lock */

    /* Where it lies in the bank. */
    int64_t end;
    unsigned mark;
    int offset;
} sitor_lock;

typedef struct {
    float start_cost;
    float top_presence[GRID_STEPS + 1]; /* of a pair that ends with each of the last steps */
    int64_t steps;                      /* how many have been searched */

    offset_row soft[WEIGHED_STEPS];     /* from -1, surely the bank's space, to 1 */
    offset_row presence[WEIGHED_STEPS]; /* of a free bit over noise, in nats */
    pair_runs runs[RUN_STEPS][TONES];   /* by which of the bank's tones is mark */
    double best[RUN_STEPS];             /* the score of the best path */

    sitor_lock latest;
} pairing;

/* `strictness` scales the cost of starting a run, and is 1 at the default squelch. */
void pairing_start(pairing *self, double strictness);
/* Searches all the steps that the metric has reached. */
void pairing_advance(pairing *self, const envelopes *heard);
/*
 * The total score of the best current run and the runs before it, in nats, without its starting
 * cost.
 */
double pairing_merit(const pairing *self);

#endif
