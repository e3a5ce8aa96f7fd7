/* How often characters are right, by the confidence that they were given. */
#ifndef TESTS_SUPPORT_CALIBRATION_H
#define TESTS_SUPPORT_CALIBRATION_H

#include "support/logbook.h"
#include "support/random_scene.h"

enum { CONFIDENCE_BINS = 6 };
/* The lowest confidence in each bin. */
extern const double confidence_floors[CONFIDENCE_BINS];

typedef struct {
    double characters, confidence, right; /* sums */
} confidence_bin;

typedef struct {
    confidence_bin bins[CONFIDENCE_BINS];
} calibration;

/* Tallies a seed's first scenes, leaving out all but lone teleprinters that suit `setting`. */
calibration calibration_measure(uint64_t seed, unsigned scenes, way setting);
/* Adds the characters of one run. */
void calibration_tally(calibration *self, const logbook *log, byte_string sent);

#endif
