/* Character errors of SITOR-B, told and with nothing told. */
#ifndef TESTS_BENCH_SITOR_H
#define TESTS_BENCH_SITOR_H

#include "bench/comparison.h"

void measure_sitor(comparison *match);

#endif
