/*
 * What the audio would score if it were not start-stop at all. Each rival is a path of the
 * whole stream, with silence wherever that suits it:
 *
 *   - slow keying: tones of any length, with or without gaps. Morse is such, and so are multi-tone
 *     modes, speech, and start-stop at a lower speed;
 *   - fast keying: the same with cheaper edges and dearer runs, as any FSK near this speed has;
 *   - synchronous keying: either tone in every unit of a steady clock;
 *   - noise, which may be strong in both tones at once, as it is behind a narrow filter with AGC.
 *
 * All read the same units as start-stop does, so an error in the noise level favours none. Start-
 * stop leaves less to chance than any of them, and so outscores them where it is true.
 */
#ifndef RX_DETECT_ENVELOPE_RIVALS_H
#define RX_DETECT_ENVELOPE_RIVALS_H

#include "rx/detect/envelope/metric.h"

enum { SLOW_KEYING, FAST_KEYING, SYNCHRONOUS, NOISE, RIVALS };

/* A gap is remembered for as long as it takes to move in it. */
enum { GAP_STEPS = 4 * GRID_STEPS };

/*
 * The rivals advance a unit at a time. Each one's floats are relative to its score at the end of
 * the last unit, and each array of GRID_STEPS describes the steps of that unit.
 */
typedef struct {
    offset_row held[TONES];
    offset_row gap;
    offset_row ready[GRID_STEPS];    /* for a tone to start at the same offset */
    float hopped[TONES][GRID_STEPS]; /* for that tone to start again at any offset */
    double quiet[GAP_STEPS];         /* the best with no tone on */
} free_keying;

typedef struct {
    /* Paths whose units end with each of the last 1 + GRID_STEPS steps, and room for the next. */
    offset_row ended[1 + 2 * GRID_STEPS];
    double lead[GRID_STEPS]; /* of the best offset over fast keying */
    double quiet[GAP_STEPS];
} clocked_keying;

typedef struct {
    offset_row loud;
    offset_row imbalance; /* by how much mark has lately outscored space */
    double quiet;
    float weight; /* of the sum of both tones' scores */
} rising_noise;

typedef struct {
    double score[KEPT_STEPS][RIVALS]; /* the best of each up to each step */
    free_keying free[FAST_KEYING + 1];
    clocked_keying clocked;
    rising_noise noise;
    /* One path of slow keying and noise in turn, as it ends in each. */
    double plain_keyed, plain_noisy;
} rivals;

/* With `close_tones`, both correlators hear the same noise, so each counts by half. */
void rivals_start(rivals *self, bool close_tones);
/* Scores the metric's latest unit, which begins with step `first`. */
void rivals_advance(rivals *self, const unit_scores *units, int64_t first);

static inline double rival_score(const rivals *self, int rival, int64_t step)
{
    return self->score[kept(step)][rival];
}

/*
 * The score of a path that costs the same at every speed, since it pays only for edges. Scores
 * at different speeds cannot be compared, but what they gain over this can.
 */
static inline double rivals_plain_score(const rivals *self)
{
    return greater(self->plain_keyed, self->plain_noisy);
}

/* The cost of each step. Another mode lasts for some seconds, and is then forgotten. */
static inline double rival_lasting_cost(int rival)
{
    return rival == NOISE ? 0 : 0.006;
}

/* What a path gains by following a rival from one step to another. */
static inline double rival_gain(const rivals *self, int rival, int64_t from, int64_t to)
{
    return rival_score(self, rival, to) - rival_score(self, rival, from) -
           rival_lasting_cost(rival) * (double)(to - from);
}

#endif
