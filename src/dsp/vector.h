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

/* Clang makes such a function's name global even if it is static, so no two may share one. */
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
/* The same, anywhere in an array of float. */
typedef float loose_floats __attribute__((vector_size(sizeof(floats)), aligned(4), may_alias));

/* A vector that lies across two cache lines takes twice as long to load. */
enum { CACHE_LINE_BYTES = 64 };

/* Zeroed memory that starts a cache line, for free(). NULL means no memory. */
void *allocate_aligned(size_t bytes);

static inline size_t round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

KERNEL float sum_of(const floats *parts)
{
    typedef float half __attribute__((vector_size(sizeof(floats) / 2)));
    const floats all = *parts;
    const half sum =
        (half){all[0], all[1], all[2], all[3]} + (half){all[4], all[5], all[6], all[7]};
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* `count` is a multiple of DOT_STRIDE. */
KERNEL float dot_product(const float *a, const float *b, size_t count)
{
    const loose_floats *x = (const loose_floats *)a;
    const loose_floats *y = (const loose_floats *)b;
    floats even = {0};
    floats odd = {0};
    for (size_t i = 0; i < count / VECTOR_WIDTH; i += 2) {
        even += x[i] * y[i];
        odd += x[i + 1] * y[i + 1];
    }
    even += odd;
    return sum_of(&even);
}

/* With two others at once, which takes hardly longer than with one. */
KERNEL void dot_products(const float *a, const float *b, const float *c, size_t count, float *out)
{
    const loose_floats *x = (const loose_floats *)a;
    const loose_floats *y = (const loose_floats *)b;
    const loose_floats *z = (const loose_floats *)c;
    floats y_even = {0}, y_odd = {0}, z_even = {0}, z_odd = {0};
    for (size_t i = 0; i < count / VECTOR_WIDTH; i += 2) {
        y_even += x[i] * y[i];
        z_even += x[i] * z[i];
        y_odd += x[i + 1] * y[i + 1];
        z_odd += x[i + 1] * z[i + 1];
    }
    y_even += y_odd;
    z_even += z_odd;
    out[0] = sum_of(&y_even);
    out[1] = sum_of(&z_even);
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

/* The top half of a float: all of its range, to a part in 256. */
typedef uint16_t short_float;

/* Of a finite number that is not near the largest. */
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

enum { MOST_RANKED = 64 };

/* Of up to MOST_RANKED powers, the one with `rank` below it. By counting, which has no branches. */
KERNEL float value_of_rank(const float *values, int count, int rank)
{
    int below[MOST_RANKED] = {0};
    for (int other = 0; other < count; other++)
        for (int i = 0; i < count; i++)
            below[i] += values[other] < values[i];
    float value = 0;
    for (int i = 0; i < count; i++)
        value = larger(value, below[i] <= rank ? values[i] : 0);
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
