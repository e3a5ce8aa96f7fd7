#include "dsp/spikes.h"

#include <math.h>

#include "dsp/vector.h"

/* A level is sustained if this many of a frame's cells reach it. */
enum { CELLS = MAX_RANKED, SUSTAINING_CELLS = 8 };
/*
 * Noise and sums of signals never peak this many times above the sustained level, and a smaller
 * spike is harmless.
 */
#define SPIKE_RATIO 4.0F

/* Compares magnitudes as integers, because a maximum of integers vectorises. */
VECTORISED static float peak_of_cell(const float *samples, size_t count)
{
    int32_t peak_bits = 0;
    for (size_t i = 0; i < count; i++) {
        const int32_t bits = magnitude_bits(samples[i]);
        peak_bits = bits > peak_bits ? bits : peak_bits;
    }
    float peak;
    memcpy(&peak, &peak_bits, sizeof peak);
    return peak;
}

void spikes_remove(spike_remover *self, float *samples, size_t count)
{
    float peaks[CELLS];
    float highest = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        const size_t first = cell * count / CELLS;
        peaks[cell] = peak_of_cell(samples + first, (cell + 1) * count / CELLS - first);
        highest = larger(highest, peaks[cell]);
    }
    const float level = value_of_rank(peaks, CELLS, CELLS - SUSTAINING_CELLS);
    /* The end of a strong signal may reach only a little way into this frame. */
    const float limit = SPIKE_RATIO * larger(level, self->last_level);
    self->last_level = level;
    for (size_t i = 0; highest > limit && i < count; i++)
        if (fabsf(samples[i]) > limit)
            samples[i] = 0;
}
