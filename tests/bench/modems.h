/* Random bytes through a telephone modem's tones in white noise, beside minimodem. */
#ifndef TESTS_BENCH_MODEMS_H
#define TESTS_BENCH_MODEMS_H

#include "bench/contest.h"

/* Prints, for each modem, the SNR at which each decoder has 1 % byte errors. */
void compare_modems(contest *match);

#endif
