/*
 * A Viterbi search for the best account of the audio, in which these follow one another:
 *
 *     other modes <--> noise <--> idle mark <--> character --+
 *                        |                        ^    ^     | on the clock
 *                        +------- no lead --------+    +-----+
 *
 * So a new sender, a turn of the dial, a fade and another mode are not faults to be noticed, but
 * hypotheses that were there all along. Each character carries a score for every offset, and its
 * own estimate of the clock. A sender starts with neither known, and earns both as it goes on.
 */
#ifndef RX_ENVELOPE_FRAMING_H
#define RX_ENVELOPE_FRAMING_H

#include "rx/envelope/clock.h"
#include "rx/envelope/rivals.h"

/* A step so early that nothing is remembered of it. */
enum { LONG_AGO = -4 * KEPT_STEPS };
/* A frequency stays in use for this long: a station waits ten seconds or so for an answer. */
enum { IN_USE_STEPS = 500 * GRID_STEPS };

/* What is known beforehand of the senders. */
typedef struct {
    unsigned mark; /* which of the bank's tones */
    unsigned bits;
    bool two_tones;
    bool bursts;    /* they drop the carrier between keys, as text telephones do */
    bool data;      /* one character often comes many times over */
    bool squelched; /* else there is never anything but characters */
} framing_format;

/* How an account came to be where it is. */
typedef struct {
    int64_t previous; /* the step with which its last character ended */
    int64_t arrived;  /* the step at which a signal came, if that was since; else LONG_AGO */
} ancestry;

typedef struct {
    double score;
    ancestry from;
} account;

/* The best character that ends with a step, after one unit of stop. Most steps have none. */
typedef struct {
    account best;
    float without[RIVALS]; /* the score of each state of no signal at its start, less its own */
    float gain;            /* its own units' score, over fast keying's */
    sender_clock clock;
    float trust; /* from 0 to 1, as that clock has gone on framing characters well */
    int offset;
} character_node;

/* What a character's clock says of the next start. */
typedef struct {
    double score;         /* less the running total of mark */
    float due, precision; /* the rest, in steps, and how surely */
    int offset;
} clock_offer;

typedef struct {
    /* The scores at all offsets, less the best: of each character, and of idle mark. */
    offset_row node_offsets[NEAR_STEPS], idle_offsets[NEAR_STEPS];
    double mark_totals[NEAR_STEPS][OFFSETS]; /* running sums of what mark adds by staying on */

    framing_format format;
    int frame_steps;
    int64_t steps; /* how many have been searched */

    character_node nodes[KEPT_STEPS];
    clock_offer offers[NEAR_STEPS];
    int64_t last_end[NEAR_STEPS]; /* the latest step, up to each, with which a character ends */

    account absent[RIVALS];
    double absent_scores[NEAR_STEPS][RIVALS];
    account arrival[NEAR_STEPS]; /* noise, less the cost of a signal's coming */
    account idle[NEAR_STEPS];
    int64_t idle_previous[OFFSETS], idle_arrived[OFFSETS]; /* its ancestry at each offset */
    double standing[NEAR_STEPS]; /* of idle or a character that ends, over fast keying */
    double unit_standing[NEAR_STEPS / GRID_STEPS]; /* the best of those in each unit */
} framing;

KERNEL bool framing_has_character(const framing *self, int64_t end)
{
    return self->last_end[near(end)] == end;
}

void framing_start(framing *self, framing_format format);
/* Searches the unit that the metric and the rivals have just scored. None may be left out. */
void framing_advance(framing *self, const metric *heard, const rivals *others);
/* What an account gains by following a rival from one step to another. */
double framing_rival_gain(const framing *self, const rivals *others, int rival, int64_t from,
                          int64_t to);
/* The bits of the character that ends with a step. */
unsigned framing_code(const framing *self, const unit_scores *units, int64_t end);

#endif
