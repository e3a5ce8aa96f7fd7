/* A station that sends SAME, for tests and the benchmark. Its audio is never played. */
#ifndef TESTS_SUPPORT_SAME_STATION_H
#define TESTS_SUPPORT_SAME_STATION_H

#include <stdbool.h>

#include "support/hf_path.h"

/* All zeros is a faultless station. */
typedef struct {
    double clock_error;   /* its speed and its tones are high by this share */
    double tone_error_hz; /* its mark is high by this too, and so has no whole cycles in a bit */
    bool sets_eighth_bit;
    unsigned lost_bursts; /* a bit for each of the three bursts that is not heard */
} same_station;

/* Appends three bursts of a text at 8 kHz, each with a second of silence after it. */
void same_send(const same_station *station, const char *text, radio_wave *wave, dice *rng);

#endif
