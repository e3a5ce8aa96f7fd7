#include "support/dice.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"

/* The constants are those of the SplitMix64 generator. */
double dice_uniform(dice *rng, double low, double high)
{
    uint64_t bits = rng->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return low + (high - low) * (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

unsigned dice_below(dice *rng, unsigned count)
{
    return (unsigned)dice_uniform(rng, 0, count);
}

double dice_gaussian(dice *rng)
{
    const double radius = sqrt(-2 * log(1 - dice_uniform(rng, 0, 1)));
    return radius * cos(dice_uniform(rng, 0, TWO_PI));
}

void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}
