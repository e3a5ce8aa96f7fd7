/* The codes other than Latin text, in white noise. */
#ifndef TESTS_BENCH_CODES_H
#define TESTS_BENCH_CODES_H

#include "bench/comparison.h"

/* Prints, for each modem, the SNR at which we and minimodem have 1 % byte errors. */
void compare_modems(comparison *match);
/* Prints the character errors in Russian traffic, and in the same traffic in Latin letters. */
void compare_alphabets(comparison *match);

#endif
