/* How clean the program's own signals are. */
#ifndef TESTS_BENCH_SENDING_H
#define TESTS_BENCH_SENDING_H

#include "bench/comparison.h"

void measure_sending(comparison *match);

#endif
