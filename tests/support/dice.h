/* Seeded random numbers that are the same on every machine, and memory that never fails. */
#ifndef TESTS_SUPPORT_DICE_H
#define TESTS_SUPPORT_DICE_H

#include <stddef.h>
#include <stdint.h>

/* Start it as {seed}. */
typedef struct {
    uint64_t state;
} dice;

double dice_uniform(dice *rng, double low, double high);
unsigned dice_below(dice *rng, unsigned count);
/* Mean 0 and variance 1. */
double dice_gaussian(dice *rng);

/* Zeroed memory for `count` items and one more; ends the program if there is none. */
void *must_allocate(size_t count, size_t size);

#endif
