/* How long after a character ends in the audio the library reports it. */
#ifndef TESTS_BENCH_DELAY_H
#define TESTS_BENCH_DELAY_H

#include <stdint.h>

typedef enum {
    DELAY_MEDIAN,
    DELAY_LONGEST, /* of the characters that end after the first has been printed */
    DELAY_FIRST_TOLD,
    DELAY_FIRST_UNTOLD,
    DELAY_KINDS
} delay_kind;

enum { DELAY_CHARACTERS = 64, DELAY_RUNS = 9 };

/* Each is the median over runs of the ham preset, with seeds from `seed` on. */
void measure_delays(double snr_db, uint64_t seed, double delays_s[DELAY_KINDS]);

#endif
