/* The classic chain's limiters and detectors, side by side on the same recordings. */
#ifndef TESTS_BENCH_CIRCUITS_H
#define TESTS_BENCH_CIRCUITS_H

#include "bench/contest.h"

void compare_circuits(contest *match);

#endif
