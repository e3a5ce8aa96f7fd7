/*
 * How many balloon sentences and weather values are copied right through noise, and how many wrong.
 */
#ifndef TESTS_BENCH_MESSAGES_H
#define TESTS_BENCH_MESSAGES_H

#include "bench/comparison.h"

void measure_messages(comparison *match);

#endif
