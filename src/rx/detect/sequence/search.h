/*
 * A Viterbi search for the characters, and their timing, that best explain the audio.
 *
 * A character may start at any step, and a unit's worth of start times are tried at once, as a
 * row. Each may follow the one before on the clock (the flywheel), after idle mark of any length
 * (start-stop), or after no signal at all (the squelch). Paths are merged only where they have
 * covered the same audio. A row is skipped when its start units are plainly something else.
 */
#ifndef RX_DETECT_SEQUENCE_SEARCH_H
#define RX_DETECT_SEQUENCE_SEARCH_H

#include "rx/detect/sequence/lattice.h"
#include "rx/detect/sequence/rough_metric.h"

/* A longer stop than this is left to the idle path. */
enum { MAX_CLOCKED_STOP_UNITS = 3 };
/* Rows of finished characters that are kept: the longest period, and a row on each side. */
enum { ENDED_ROWS = 16 };

typedef struct {
    paths *states[STATES]; /* after one unit of stop */
    bool alive[STATES];
    bool tried;
    double
        relative_score; /* its best score less the rough metric's total, comparable between rows */
} ended_row;

typedef struct {
    branches branch;
    ended_row ended[ENDED_ROWS];
    /*
     * Storage for the states of `ended`. Each takes only paths_bytes(), so that with one antenna
     * the spare pages stay untouched.
     */
    paths packed[ENDED_ROWS * STATES];
    paths idle;    /* its last lane has rested at mark up to the last start time */
    paths unknown; /* impossible paths, that know nothing of the tones */
    rough_metric rough;
    lattice lattice;
    struct {
        float score;
        uint32_t origin;
        int64_t since;
    } absent;
    int row_count;          /* of `ended`, that this length of code needs */
    int places[ENDED_ROWS]; /* which of those holds each recent row, to save dividing */
    bool narrow;            /* the beam is narrowed, to save time */
} search;

/* Keeps both pointers. */
void search_start(search *self, const baseband *heard, const model *params);
/* Call when the model has changed. */
void search_follow(search *self);
/* Call after each unit that the baseband gains. */
void search_advance(search *self);
/* Decides the oldest open character if it is settled, or more than `patience_steps` old. */
decision search_decide(search *self, int64_t patience_steps);

#endif
