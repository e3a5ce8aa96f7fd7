/*
 * Hypotheses about what was sent, a row of them side by side so that they move as vectors.
 *
 * Each path tracks the complex gain of each tone, and its slope, with a Kalman filter, and scores
 * the audio by how well that gain foretold it. The score is the log-likelihood against noise alone.
 * Besides fading, the gain may have been turned by an unknown angle, with a von Mises distribution
 * of a given `concentration`. When that is large the path is a coherent detector, when it is
 * 0 an envelope detector with an ideal threshold, and it moves between the two as the signal
 * allows.
 */
#ifndef RX_DETECT_SEQUENCE_PATHS_H
#define RX_DETECT_SEQUENCE_PATHS_H

#include <complex.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "dsp/vector.h"
#include "rx/detect/sequence/model.h"

/* A lane for each step of a unit. */
enum { LANES = UNIT_STEPS };

/* The score of a path that cannot be. It survives any sum with real scores. */
#define IMPOSSIBLE (-1e30F)
/* A phase variance, in square radians, that leaves nothing known. */
#define PHASE_UNKNOWN 1e3F

typedef struct {
    float re[LANES], im[LANES];
    float slope_re[LANES], slope_im[LANES]; /* scaled to the gain's mean power, for any fading */
    float variance[LANES], covariance[LANES], slope_variance[LANES];
    float concentration[LANES];
} gains;

enum { TALLY_ROWS = 5, ANTENNA_ROWS = TONES * sizeof(gains) / sizeof(float[LANES]) };

typedef union {
    struct {
        float score[LANES];
        float margin[LANES];    /* over the closest rival that this character has beaten */
        uint32_t code[LANES];   /* its bits so far */
        uint32_t doubts[LANES]; /* of each of them: see doubts.h */
        uint32_t origin[LANES]; /* the character before it: see lattice.h */
        gains tones[MAX_ANTENNAS][TONES];
    };
    _Alignas(CACHE_LINE_BYTES)
        uint32_t rows[TALLY_ROWS + MAX_ANTENNAS * ANTENNA_ROWS][LANES]; /* to copy paths whole */
} paths;

enum { PASSAGE_ROWS = 9 };

/* What a length of time does to a gain, in each lane. */
typedef union {
    struct {
        float units[LANES];
        float carry[2][2][LANES]; /* from the old gain and slope to the new */
        float middle[2][LANES];   /* from the new gain and slope to the gain halfway through */
        float wander[LANES], jump[LANES];
    };
    _Alignas(CACHE_LINE_BYTES) float rows[PASSAGE_ROWS][LANES];
} passage;

_Static_assert(sizeof(passage) == sizeof(float[PASSAGE_ROWS][LANES]), "rows must cover a passage");

void passage_set(passage *self, int lane, coherence kind, float units);

/* A stretch of audio, in which one tone is supposed to be on. */
typedef struct {
    unsigned tone;
    float complex turn; /* of the other tone's phase */
    float jump;         /* phase variance that the other tone gains, besides the usual */
    bool unheard;       /* time passes, but there are no means */
    const passage *time;
    float re[MAX_ANTENNAS][LANES], im[MAX_ANTENNAS][LANES];
} stretch;

/* Sets every field but the means, `re` and `im`. */
static inline void stretch_init(stretch *self, unsigned tone, float complex turn,
                                const passage *time)
{
    self->tone = tone;
    self->turn = turn;
    self->jump = 0;
    self->unheard = false;
    self->time = time;
}

/* Paths that know nothing yet of the tones. */
void paths_begin(paths *self, const model *params, float score, uint32_t origin);
/* Moves every path over a stretch. */
void paths_advance(paths *restrict to, const paths *restrict from, const stretch *restrict heard,
                   const model *restrict params);
/* In each lane keeps the better path, and notes how close the choice was. */
void paths_take_better(paths *restrict to, const paths *restrict a, const paths *restrict b,
                       unsigned antennas);

/* The size of the part of `paths` that is used with this many antennas. */
static inline size_t paths_bytes(unsigned antennas)
{
    return (TALLY_ROWS + antennas * ANTENNA_ROWS) * sizeof(uint32_t[LANES]);
}

static inline void paths_copy(paths *to, const paths *from, unsigned antennas)
{
    memcpy(to, from, paths_bytes(antennas));
}

static inline void paths_copy_lane(paths *to, int to_lane, const paths *from, int from_lane,
                                   unsigned antennas)
{
#pragma GCC unroll 32
    for (unsigned row = 0; row < TALLY_ROWS + ANTENNA_ROWS; row++)
        to->rows[row][to_lane] = from->rows[row][from_lane];
    /* The first antenna's rows are a fixed number, so only they can be unrolled. */
    for (unsigned row = TALLY_ROWS + ANTENNA_ROWS; row < TALLY_ROWS + antennas * ANTENNA_ROWS;
         row++)
        to->rows[row][to_lane] = from->rows[row][from_lane];
}

#endif
