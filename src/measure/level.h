/* The level of samples that pass through no front end, as I/Q does not. */
#ifndef MEASURE_LEVEL_H
#define MEASURE_LEVEL_H

#include <stddef.h>
#include <stdint.h>

/* Starts as all zeros. */
typedef struct {
    float peak; /* full scale is 1 */
    uint64_t samples, clipped, bad;
} level_meter;

/* Takes fewer than 2^32 samples at a time. Returns their own peak. */
float level_take(level_meter *self, const float *samples, size_t count);
double level_clipped_fraction(const level_meter *self);

#endif
