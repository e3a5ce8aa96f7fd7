/* Signals on top of one another: pile-ups, and a carrier or Morse on a tone. */
#ifndef TESTS_BENCH_OVERLAP_H
#define TESTS_BENCH_OVERLAP_H

#include "bench/comparison.h"

void measure_overlap(comparison *match);

#endif
