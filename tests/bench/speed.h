/* How fast `decode` is beside minimodem, on one signal, a contest, a full passband and speech. */
#ifndef TESTS_BENCH_SPEED_H
#define TESTS_BENCH_SPEED_H

#include "bench/comparison.h"

void compare_speed(comparison *match);

#endif
