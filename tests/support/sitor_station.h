/* A distant SITOR-B station. It shares only the table of the code with src/tx. */
#ifndef TESTS_SUPPORT_SITOR_STATION_H
#define TESTS_SUPPORT_SITOR_STATION_H

#include <stdbool.h>

#include "support/hf_path.h"

typedef struct {
    double mark_hz, space_hz; /* mark is the tone of four units in seven */
    double baud;
    double phasing_s; /* with none, the wave begins in mid-text */
    double alpha_s;   /* with none, it ends with the last repeat */
    bool two_oscillators;
} sitor_station;

/* At 8 kHz. */
radio_wave sitor_send(const sitor_station *station, const char *text);

#endif
