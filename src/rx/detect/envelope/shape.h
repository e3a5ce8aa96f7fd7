/*
 * How well a symbol's bits explain its audio. Its keying is rebuilt as a correlator would hear it,
 * at the symbol's own levels, and subtracted from what the correlators did hear.
 *
 * A search looks only at whole units, and has chosen the bits and the start that suit those. So the
 * samples that straddle two units are the fairer test.
 */
#ifndef RX_DETECT_ENVELOPE_SHAPE_H
#define RX_DETECT_ENVELOPE_SHAPE_H

#include "rx/detect/envelope/envelopes.h"

/* One for each unit, and one across each boundary between two. */
enum { MAX_SHAPE_SAMPLES = 2 * MAX_UNITS - 1 };

/* A character or a slot, as it was decided. It must have units of both tones. */
typedef struct {
    int64_t end; /* the step with which its last unit ends */
    unsigned units;
    unsigned keying; /* a bit for each unit, set for mark. The low bit goes first. */
    unsigned mark;   /* which of the bank's tones */
    int offsets[TONES];
} keyed_symbol;

/* A contrast is the amplitude of the tone that is on, less the other's, over that of both. */
typedef struct {
    unsigned count;        /* of boundaries at which the tone does not change */
    float contrast;        /* summed over those: the mean of the two units, */
    float sag, sag_square; /* and by how much the sample across them falls short of it */
} held_tones;

typedef struct {
    unsigned keying, units;
    float residual[MAX_SHAPE_SAMPLES]; /* as a share of the swing from space to mark */
    held_tones held;
} symbol_shape;

symbol_shape shape_measure(const envelopes *heard, keyed_symbol symbol);
/* The mean shape of two copies of one symbol. */
symbol_shape shape_mean(symbol_shape first, const symbol_shape *second);

static inline held_tones held_sum(held_tones a, held_tones b)
{
    return (held_tones){a.count + b.count, a.contrast + b.contrast, a.sag + b.sag,
                        a.sag_square + b.sag_square};
}

static inline unsigned shape_samples(const symbol_shape *self)
{
    return 2 * self->units - 1;
}

/* At a sample across an edge, 1 if that leads to mark and -1 if to space; else 0. */
static inline int shape_slope(const symbol_shape *self, unsigned sample)
{
    return (int)(self->keying >> (sample + 1) / 2 & 1) - (int)(self->keying >> sample / 2 & 1);
}

/* The log-likelihood ratio of a unit's tone, if the whole residual is noise. */
float shape_margin(const symbol_shape *self, unsigned unit);

#endif
