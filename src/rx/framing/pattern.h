/*
 * Finds the symbols of a run that only repeat earlier ones, as a picture's lines, a packet's flags
 * and a radar's sweeps do. Such a waveform may fit a framing by luck, and then fits it every time.
 *
 * A Viterbi search takes each symbol either as free bits, or as a copy of the one that came a fixed
 * number before it. A unit that was in doubt may differ.
 */
#ifndef RX_FRAMING_PATTERN_H
#define RX_FRAMING_PATTERN_H

#include "rx/detect/envelope/shape.h"
#include "rx/framing/sighting.h"

typedef struct {
    symbol_shape each[MAX_SIGHTED];
    size_t count;
    unsigned bits;        /* the bits that each symbol carries */
    unsigned idle_keying; /* of the symbol that a sender repeats when it has nothing to say */
} shape_run;

typedef struct {
    bool repeats[MAX_SIGHTED];
    size_t count; /* of the symbols that repeat */
} pattern;

pattern pattern_find(const shape_run *run);

#endif
