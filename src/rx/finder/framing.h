/*
 * Two accounts of a sounding, each found by dynamic programming: as start-stop characters, and as
 * any keying at all. Start-stop leaves less to chance, so it scores higher where it is true; on
 * Morse, synchronous modes, or the wrong speed or polarity, it must explain away what it hears.
 */
#ifndef RX_FINDER_FRAMING_H
#define RX_FINDER_FRAMING_H

#include "rx/finder/sounding.h"

/* Beyond one unit of stop. A longer gap is a pause. */
enum { LONGEST_REST_STEPS = 2 * TRIAL_STEPS };

typedef struct {
    int start; /* in steps */
    unsigned code;
    bool arrives; /* there was no signal between it and the one before */
    float before; /* the account's score at its start */
} framed;

typedef struct {
    float score;
    float period; /* of the last two starts, in steps; 0 after a pause */
    int previous;
    bool arrives;
} opening;

typedef struct {
    /* From framing_read(). */
    float score;
    int frame_steps;
    size_t count;
    framed *characters; /* those that lie whole within the sounding */

    /* From framing_rival(): its score up to each step. */
    float *rival;
    float rival_score;

    opening *openings;
    float *closings, *mark_total;
} framing;

/* `room` is the sounding's. False means no memory. */
bool framing_init(framing *self, size_t room);
void framing_free(framing *self);

/* `mark` is the sounding's tone that is taken for mark. */
void framing_read(framing *self, const sounding *heard, unsigned mark, unsigned bits);
void framing_rival(framing *self, const sounding *heard);

/* What each character pays for its choice of code. */
float framing_code_cost(unsigned bits);

#endif
