/* What it costs to start on a file: many short ones, against long ones with the same audio. */
#ifndef TESTS_BENCH_BATCH_H
#define TESTS_BENCH_BATCH_H

#include "bench/comparison.h"

void time_batch(comparison *match);

#endif
