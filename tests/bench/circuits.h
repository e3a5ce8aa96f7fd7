/* The classic chain's limiters and detectors, side by side on the same recordings. */
#ifndef TESTS_BENCH_CIRCUITS_H
#define TESTS_BENCH_CIRCUITS_H

#include "bench/comparison.h"

void compare_circuits(comparison *match);

#endif
