/* What the band receiver costs on a contest weekend, beside minimodem on one signal. */
#ifndef TESTS_BENCH_SKIMMING_H
#define TESTS_BENCH_SKIMMING_H

#include "bench/comparison.h"

void compare_skimming(comparison *match);

#endif
