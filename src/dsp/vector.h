/*
 * Hot loops are plain C over arrays of fixed length, which compilers vectorise. Where the system
 * can choose between versions of a function as the program loads, VECTORISED adds one for wider
 * registers. Every version does the same arithmetic in the same order, so results never differ.
 */
#ifndef DSP_VECTOR_H
#define DSP_VECTOR_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/*
 * With clang a VECTORISED function must be static. Its symbol is still global, so no two may share
 * a name.
 */
#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

/* A part of a VECTORISED function, which must be compiled into each version of it. */
#define KERNEL static inline __attribute__((always_inline))

/* Sums are split this many ways, since a compiler may not reorder them itself. */
enum { VECTOR_WIDTH = 8, DOT_STRIDE = 2 * VECTOR_WIDTH };

typedef float floats __attribute__((vector_size(VECTOR_WIDTH * sizeof(float))));
/* A vector that may start anywhere in an array of float, with no more than a float's alignment. */
typedef float loose_floats __attribute__((vector_size(sizeof(floats)), aligned(4), may_alias));

/* A vector that lies across two cache lines takes twice as long to load. */
enum { CACHE_LINE_BYTES = 64 };

/* Zeroed memory that starts a cache line, and takes no pages until used. NULL means no memory. */
void *allocate_aligned(size_t bytes);
/* The same, but not cleared: for a large workspace that may never be used. */
void *allocate_workspace(size_t bytes);
void free_aligned(void *memory);

static inline size_t round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

/* Adds up DOT_STRIDE values, by halves, which vectorises. */
KERNEL float sum_of(const float *parts)
{
    float half[DOT_STRIDE / 2];
    float quarter[DOT_STRIDE / 4];
#pragma GCC unroll 1
    for (int i = 0; i < DOT_STRIDE / 2; i++)
        half[i] = parts[i] + parts[i + DOT_STRIDE / 2];
#pragma GCC unroll 1
    for (int i = 0; i < DOT_STRIDE / 4; i++)
        quarter[i] = half[i] + half[i + DOT_STRIDE / 4];
    return (quarter[0] + quarter[2]) + (quarter[1] + quarter[3]);
}

/* fmaxf and fminf must care for NaN, which keeps them out of vector registers. */
KERNEL float larger(float a, float b)
{
    return a > b ? a : b;
}

KERNEL double greater(double a, double b)
{
    return a > b ? a : b;
}

KERNEL float smaller(float a, float b)
{
    return a < b ? a : b;
}

typedef enum { BY_SUM, BY_MAXIMUM } reduction;

KERNEL void combine(reduction how, const loose_floats *a, const loose_floats *b, floats *out)
{
    if (how == BY_SUM) {
        *out = *a + *b;
        return;
    }
    /* C has no maximum of vectors, but compilers make one instruction of this loop. */
    float x[VECTOR_WIDTH], y[VECTOR_WIDTH];
    *(loose_floats *)x = *a;
    *(loose_floats *)y = *b;
#pragma GCC unroll 1
    for (int i = 0; i < VECTOR_WIDTH; i++)
        x[i] = larger(x[i], y[i]);
    *out = *(const loose_floats *)x;
}

/* Combines neighbouring lanes within each half of `a` and of `b`. A shuffle is one instruction. */
KERNEL void combine_neighbours(reduction how, floats *a, const floats *b)
{
    const floats x = *a, y = *b;
    combine(how, &(floats){x[0], x[2], y[0], y[2], x[4], x[6], y[4], y[6]},
            &(floats){x[1], x[3], y[1], y[3], x[5], x[7], y[5], y[7]}, a);
}

/*
 * Reduces each of VECTOR_WIDTH vectors to one number, and spoils them. They share their shuffles,
 * so this takes a third of the work of reducing one at a time.
 */
KERNEL void reduce_each(reduction how, floats *vectors, float *out)
{
#pragma GCC unroll 4
    for (int n = 0; n < VECTOR_WIDTH; n += 2)
        combine_neighbours(how, &vectors[n], &vectors[n + 1]);
    combine_neighbours(how, &vectors[0], &vectors[2]);
    combine_neighbours(how, &vectors[4], &vectors[6]);
    const floats x = vectors[0], y = vectors[4];
    combine(how, &(floats){x[0], x[1], x[2], x[3], y[0], y[1], y[2], y[3]},
            &(floats){x[4], x[5], x[6], x[7], y[4], y[5], y[6], y[7]}, vectors);
    *(loose_floats *)out = vectors[0];
}

/*
 * The dot products of VECTOR_WIDTH runs of audio with the same taps, whose length is a multiple of
 * VECTOR_WIDTH. So many sums at once keep the adders busy.
 */
KERNEL void dot_each(const float *const *audio, const float *taps, size_t count, float *out)
{
    floats sums[VECTOR_WIDTH] = {0};
    for (size_t done = 0; done < count; done += VECTOR_WIDTH) {
#pragma GCC unroll 8
        for (int n = 0; n < VECTOR_WIDTH; n++)
            sums[n] +=
                *(const loose_floats *)(audio[n] + done) * *(const loose_floats *)(taps + done);
    }
    reduce_each(BY_SUM, sums, out);
}

/*
 * The dot products of `a` with `b` and with `c`, which take hardly longer than one does. `count` is
 * a multiple of DOT_STRIDE.
 */
KERNEL void dot_products(const float *a, const float *b, const float *c, size_t count, float *out)
{
    float with_b[DOT_STRIDE] = {0};
    float with_c[DOT_STRIDE] = {0};
    for (size_t done = 0; done < count; done += DOT_STRIDE) {
#pragma GCC unroll 4
        for (size_t i = 0; i < DOT_STRIDE; i++) {
            with_b[i] += a[done + i] * b[done + i];
            with_c[i] += a[done + i] * c[done + i];
        }
    }
    out[0] = sum_of(with_b);
    out[1] = sum_of(with_c);
}

/* A float's magnitude as an integer. These order as the magnitudes do, with NaN above them all. */
KERNEL int32_t magnitude_bits(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT32_MAX;
}

/* The top half of a float: all of its range, to a part in 256. */
typedef uint16_t short_float;

/* Rounds a number, which must be finite and not near FLT_MAX. */
KERNEL short_float shortened(float x)
{
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (short_float)((bits + 0x8000) >> 16);
}

KERNEL float lengthened(short_float x)
{
    const uint32_t bits = (uint32_t)x << 16;
    float whole;
    memcpy(&whole, &bits, sizeof whole);
    return whole;
}

enum { MAX_RANKED = 64 };

/*
 * Returns the value that would be at index `rank` if they were sorted. There are at most
 * MAX_RANKED, and none is negative. Ranks are found by counting, which needs no branches.
 */
KERNEL float value_of_rank(const float *values, int count, int rank)
{
    int below[MAX_RANKED] = {0};
    for (int other = 0; other < count; other++) {
        /* Unrolled whole, this loop would leave the outer one to be vectorised, which is slower. */
#pragma GCC unroll 4
        for (int i = 0; i < count; i++)
            below[i] += values[other] < values[i];
    }
    /* Powers order as their bits do, and a maximum of integers vectorises. */
    int32_t top = 0;
    for (int i = 0; i < count; i++) {
        int32_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        bits &= -(below[i] <= rank);
        top = bits > top ? bits : top;
    }
    float value;
    memcpy(&value, &top, sizeof value);
    return value;
}

/* The natural logarithm of a positive number, within 0.001. */
KERNEL float quick_log(float x)
{
    enum { FRACTION_BITS = 23, EXPONENT_BIAS = 127 };
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    const float octaves = (float)((bits >> FRACTION_BITS) - EXPONENT_BIAS);
    const float f = (float)(bits & ((1 << FRACTION_BITS) - 1)) / (1 << FRACTION_BITS);
    /* A cubic through ln(1 + f) that is exact at both ends, so that the octaves join. */
    return 0.69314718F * octaves + f * (0.98625512F + f * (-0.40347097F + f * 0.11036303F));
}

#endif
