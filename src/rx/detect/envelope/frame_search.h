/*
 * A Viterbi search for the best path of the audio, in which these follow one another:
 *
 *     other modes <--> noise <--> idle mark <--> character --+
 *                        |                        ^    ^     | on the clock
 *                        +------- no lead --------+    +-----+
 *
 * So a new sender, a turn of the dial, a fade and another mode are not faults to be noticed, but
 * hypotheses that were there all along. Each character carries a score for every offset, and its
 * own estimate of the clock. A sender starts with neither known, and earns both as it goes on.
 */
#ifndef RX_DETECT_ENVELOPE_FRAME_SEARCH_H
#define RX_DETECT_ENVELOPE_FRAME_SEARCH_H

#include "rx/common/mode.h"
#include "rx/detect/envelope/clock.h"
#include "rx/detect/envelope/rivals.h"

/* A step so early that nothing is remembered of it. */
enum { LONG_AGO = -4 * KEPT_STEPS };
/* A frequency stays in use for this long: a station waits ten seconds or so for an answer. */
enum { IN_USE_STEPS = 500 * GRID_STEPS };

/* What is known beforehand of the senders. */
typedef struct {
    unsigned mark; /* which of the bank's tones */
    unsigned bits;
    bool two_tones;
    bool squelched; /* else there is never anything but characters */
    keying_prior prior;
} frame_format;

/* How a path came to be where it is. */
typedef struct {
    int64_t previous; /* the step with which its last character ended */
    int64_t arrived;  /* the step at which a signal came, if that was since; else LONG_AGO */
} backpointer;

typedef struct {
    double score;
    backpointer from;
} search_path;

/* A path that has no signal at present. */
typedef struct {
    double score;
    int64_t previous; /* as in a backpointer */
} absent_path;

/* The best character that ends with a step, after one unit of stop. Most steps have none. */
typedef struct {
    search_path best;
    float without[RIVALS]; /* each rival's score at the character's start, less the character's */
    float gain;            /* its own units' score, over fast keying's */
    sender_clock clock;
    float trust; /* from 0 to 1, as that clock has gone on framing characters well */
    int offset;
} character_node;

/* What a character's clock says of the next start. */
typedef struct {
    double score;         /* less the running total of mark */
    float due, precision; /* the expected rest in steps, and 1 / (2 * its variance) */
    int offset;
} clock_offer;

typedef struct {
    /* The scores at all offsets, less the best: of each character, and of idle mark. */
    offset_row node_offsets[NEAR_STEPS], idle_offsets[NEAR_STEPS];
    backpointer idle_from[OFFSETS];          /* at the latest step */
    double mark_totals[NEAR_STEPS][OFFSETS]; /* running sums of what mark adds by staying on */

    frame_format format;
    int frame_steps;
    int64_t steps; /* how many have been searched */

    character_node nodes[KEPT_STEPS];
    clock_offer offers[NEAR_STEPS];
    int64_t last_end[NEAR_STEPS]; /* the latest step, up to each, with which a character ends */

    absent_path absent[RIVALS];
    double absent_scores[NEAR_STEPS][RIVALS];
    search_path arrival[NEAR_STEPS]; /* noise, less the cost of a signal's coming */
    search_path idle[NEAR_STEPS];
    double relative_score[NEAR_STEPS]; /* of idle or a character that ends, over fast keying */
    double unit_relative[NEAR_STEPS / GRID_STEPS]; /* the best of those in each unit */
} frame_search;

KERNEL bool frame_search_has_character(const frame_search *self, int64_t end)
{
    return self->last_end[near(end)] == end;
}

/* What a path gains by following a rival from one step to another. */
KERNEL double frame_search_rival_gain(const frame_search *self, const rivals *others, int rival,
                                      int64_t from, int64_t to)
{
    const bool is_fsk = rival == FAST_KEYING || rival == SYNCHRONOUS;
    return rival_gain(others, rival, from, to) -
           (is_fsk ? self->format.prior.other_fsk * (double)(to - from) : 0);
}

void frame_search_start(frame_search *self, frame_format format);
/* Searches the unit that the metric and the rivals have just scored. None may be left out. */
void frame_search_advance(frame_search *self, const metric *heard, const rivals *others);
/* The bits of the character that ends with a step. */
unsigned frame_search_code(const frame_search *self, const unit_scores *units, int64_t end);

#endif
