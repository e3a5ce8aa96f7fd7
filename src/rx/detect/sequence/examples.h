/* The last few decided characters and the audio that brought them, for the learner. */
#ifndef RX_DETECT_SEQUENCE_EXAMPLES_H
#define RX_DETECT_SEQUENCE_EXAMPLES_H

#include "rx/detect/sequence/baseband.h"

/* Five seconds at 45 Bd: several fades, and short enough to follow a drifting transmitter. */
enum { MAX_EXAMPLES = 32 };

typedef struct {
    unsigned tone;
    float complex mean[MAX_ANTENNAS];             /* of that tone */
    float complex parts[MAX_ANTENNAS][MAX_PARTS]; /* and of each part of the unit */
    float complex alignment;          /* turns these to what the model's tones would have given */
    float complex half_turn;          /* how the alignment turns in half a unit */
    float complex leak[MAX_ANTENNAS]; /* the other tone times this one's conjugate, unmixed */
    float off_power[MAX_ANTENNAS];    /* of the other tone */
    float edge_size[MAX_ANTENNAS][TONES]; /* of both, over a unit centred on this one's start */
    double mixer_cycles, mixer_hz;
} heard_unit;

typedef struct {
    double start_s;
    double unit_s;
    heard_unit units[MAX_UNITS];
} example;

typedef struct {
    example ring[MAX_EXAMPLES];
    size_t total;
} examples;

static inline size_t examples_count(const examples *self)
{
    return self->total < MAX_EXAMPLES ? self->total : MAX_EXAMPLES;
}

/* From 0, the oldest. */
static inline const example *examples_at(const examples *self, size_t index)
{
    return &self->ring[(self->total - examples_count(self) + index) % MAX_EXAMPLES];
}

static inline const example *examples_newest(const examples *self)
{
    return examples_at(self, examples_count(self) - 1);
}

/* The pattern has a bit for each unit, the first lowest, and 1 for mark. */
void examples_add(examples *self, const baseband *heard, unsigned units, int64_t step,
                  unsigned pattern);
/* Sets every unit's `alignment`. */
void examples_align(examples *self, const model *params);
/* The time from the start of the previous example to the start of this one; INFINITY at index 0. */
double examples_gap_s(const examples *self, size_t index);
/* Whether an example started one period after the previous one. */
bool examples_on_clock(const examples *self, size_t index, const model *params);

#endif
