/*
 * A Viterbi search for the characters, and their timing, that best explain the audio.
 *
 * It tries a character at every step, a unit's worth of start times at once. Each may follow the
 * one before on the clock (the flywheel), after idle mark of any length (start-stop), or after no
 * signal at all (the squelch). Nothing is pruned, and paths are only ever compared where they have
 * covered the same audio.
 */
#ifndef RX_SEQUENCE_SEARCH_H
#define RX_SEQUENCE_SEARCH_H

#include "rx/sequence/lattice.h"
#include "rx/sequence/paths.h"

/* A longer stop than this is left to the idle path. */
enum { MAX_CLOCKED_STOP_UNITS = 3 };
/* Rows of finished characters that are kept: the longest period, and a row on each side. */
enum { ENDED_ROWS = 16 };

typedef struct {
    lattice lattice;
    paths ended[ENDED_ROWS][STATES];
    paths idle; /* lane 0 has rested at mark up to the next start time */
    struct {
        float score;
        uint32_t origin;
        int64_t since;
    } absent;
    /* Running totals of a rough score, a step at a time, for mark and for the better tone. */
    double mark_credit[RECENT_STEPS];
    double best_credit[RECENT_STEPS];
    float last_best[LANES];
    int64_t credited;
} search;

void search_start(search *self, const model *belief);
/* Call after each unit that the baseband gains. */
void search_advance(search *self, const baseband *heard, const model *belief);
/* Decides the oldest open character if it is settled, or more than `patience_steps` old. */
decision search_decide(search *self, const model *belief, int64_t patience_steps);

#endif
