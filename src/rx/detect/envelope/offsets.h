/*
 * The envelope detector's grid: time in steps, and frequency in offsets from the tones that it is
 * aimed at. A row holds one value for each offset, and moves as one vector.
 */
#ifndef RX_DETECT_ENVELOPE_OFFSETS_H
#define RX_DETECT_ENVELOPE_OFFSETS_H

#include <math.h>
#include <stdbool.h>

#include "dsp/vector.h"

/* At these spacings the worst timing costs 0.2 dB, and so does the worst tuning. */
enum { GRID_STEPS = 8, OFFSETS_A_BAUD = 4 };
enum { OFFSETS = 16, CENTRE_OFFSET = OFFSETS / 2 };

/* Steps that are remembered: the longest wait for a decision, and a few characters more. */
enum { KEPT_STEPS = 2048 };
/* The steps that a search looks back on: the longest character, with its longest stop. */
enum { NEAR_STEPS = 128 };

/* Tones closer than this are both heard midway between them, where they sound like one carrier. */
#define CLOSE_TONES_BAUDS 1.6

static inline bool is_close(double shift_hz, double baud)
{
    return fabs(shift_hz) < CLOSE_TONES_BAUDS * baud;
}

/* The score of what cannot be. It survives any sum with real scores. */
#define NEVER (-1e30F)

/* A structure that holds an offset_row must come from allocate_aligned(), if it is on the heap. */
typedef float offset_row[OFFSETS] __attribute__((aligned(CACHE_LINE_BYTES)));

/* A loop that has been unrolled whole is often no longer vectorised. */
#define FOR_EACH_OFFSET _Pragma("GCC unroll 2") for (int i = 0; i < OFFSETS; i++)

/* The steps of one unit. Unrolled, they would need more registers than there are. */
#define FOR_EACH_STEP _Pragma("GCC unroll 1") for (int step = 0; step < GRID_STEPS; step++)

/* The index of a step in a ring of KEPT_STEPS. */
static inline size_t kept(int64_t step)
{
    return (size_t)step & (KEPT_STEPS - 1);
}

/* The index of a step in a ring of NEAR_STEPS. */
static inline size_t near(int64_t step)
{
    return (size_t)step & (NEAR_STEPS - 1);
}

/* The index of a step in an array that holds only the latest unit. */
static inline size_t in_unit(int64_t step)
{
    return (size_t)step % GRID_STEPS;
}

_Static_assert(OFFSETS == 2 * VECTOR_WIDTH, "a row is shuffled as two vectors");

/* memcpy() would move a row in narrower pieces, and a wide load of those stalls. */
KERNEL void row_copy(float *restrict to, const float *restrict from)
{
    *(loose_floats *)to = *(const loose_floats *)from;
    *(loose_floats *)(to + VECTOR_WIDTH) = *(const loose_floats *)(from + VECTOR_WIDTH);
}

/*
 * At each offset, the larger of the two that lie `away` from it, which is 1 or 2.
 * Each end stands for all beyond.
 * The lanes are written out, since a loop would pass them through memory and stall the next load.
 */
KERNEL void row_neighbours(const float *restrict row, int away, float *restrict out)
{
    const floats low = *(const loose_floats *)row;
    const floats high = *(const loose_floats *)(row + VECTOR_WIDTH);
    floats below[2], above[2];
    if (away == 1) {
        below[0] = (floats){low[0], low[0], low[1], low[2], low[3], low[4], low[5], low[6]};
        below[1] = (floats){low[7], high[0], high[1], high[2], high[3], high[4], high[5], high[6]};
        above[0] = (floats){low[1], low[2], low[3], low[4], low[5], low[6], low[7], high[0]};
        above[1] = (floats){high[1], high[2], high[3], high[4], high[5], high[6], high[7], high[7]};
    } else {
        below[0] = (floats){low[0], low[0], low[0], low[1], low[2], low[3], low[4], low[5]};
        below[1] = (floats){low[6], low[7], high[0], high[1], high[2], high[3], high[4], high[5]};
        above[0] = (floats){low[2], low[3], low[4], low[5], low[6], low[7], high[0], high[1]};
        above[1] = (floats){high[2], high[3], high[4], high[5], high[6], high[7], high[7], high[7]};
    }
    FOR_EACH_OFFSET
        out[i] = larger(((const float *)below)[i], ((const float *)above)[i]);
}

/*
 * The largest value in a row. It is found by halves, since a compiler may not reorder the
 * comparisons itself.
 */
KERNEL float row_top(const float *row)
{
    float half[OFFSETS / 2];
    float quarter[OFFSETS / 4];
#pragma GCC unroll 1
    for (int i = 0; i < OFFSETS / 2; i++)
        half[i] = larger(row[i], row[i + OFFSETS / 2]);
#pragma GCC unroll 1
    for (int i = 0; i < OFFSETS / 4; i++)
        quarter[i] = larger(half[i], half[i + OFFSETS / 4]);
    return larger(larger(quarter[0], quarter[2]), larger(quarter[1], quarter[3]));
}

_Static_assert((int)GRID_STEPS == VECTOR_WIDTH, "a vector holds one value for each step of a unit");

/* Reduces each of GRID_STEPS rows to one number. */
KERNEL void reduce_rows(reduction how, const offset_row *rows, float *out)
{
    floats halves[GRID_STEPS];
#pragma GCC unroll 8
    for (int step = 0; step < GRID_STEPS; step++)
        combine(how, (const loose_floats *)rows[step], (const loose_floats *)rows[step] + 1,
                &halves[step]);
    reduce_each(how, halves, out);
}

/* The last offset that holds a value. */
KERNEL int row_place(const float *row, float value)
{
    int place = 0;
    FOR_EACH_OFFSET {
        const int here = row[i] == value ? i : 0;
        place = here > place ? here : place;
    }
    return place;
}

#endif
