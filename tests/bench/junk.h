/* What prints from other modes, by the library that is built in here. */
#ifndef TESTS_BENCH_JUNK_H
#define TESTS_BENCH_JUNK_H

#include "bench/comparison.h"

void measure_junk(comparison *match);

#endif
