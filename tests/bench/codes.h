/* The codes other than Latin text, in white noise. */
#ifndef TESTS_BENCH_CODES_H
#define TESTS_BENCH_CODES_H

#include "bench/contest.h"

/* Prints, for each modem, the SNR at which we and minimodem have 1 % byte errors. */
void compare_modems(contest *match);
/* Prints the character errors in Russian traffic, and in the same traffic in Latin letters. */
void compare_alphabets(contest *match);

#endif
