/* How well and how fast the tape keyer and its reader copy Morse. */
#ifndef TESTS_BENCH_MORSE_H
#define TESTS_BENCH_MORSE_H

#include "bench/comparison.h"

/* Prints the errors of the library built in here: for a machine in noise, and for several fists. */
void show_morse(comparison *match);
/* Prints the speed of the program's `tape` over minimodem's, on as much audio. */
void time_tape(comparison *match);

#endif
