/* How well the tape keyer and its reader copy Morse, by the library built in here. */
#ifndef TESTS_BENCH_MORSE_H
#define TESTS_BENCH_MORSE_H

#include "bench/contest.h"

/* Prints the errors for a machine in white noise, and then for each of several fists. */
void show_morse(contest *match);

#endif
