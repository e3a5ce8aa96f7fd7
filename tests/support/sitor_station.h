/*
 * A synchronous station, keyed as SITOR-B and NAVTEX are: seven units to a character, four of them
 * on the higher tone, with no start or stop. It is here to be refused, so its traffic has no text.
 */
#ifndef TESTS_SUPPORT_SITOR_STATION_H
#define TESTS_SUPPORT_SITOR_STATION_H

#include "support/hf_path.h"

enum { SITOR_UNITS = 7 };

typedef struct {
    double low_hz, high_hz;
    double baud;
    double phasing_s; /* of two characters in turn, a pattern that start-stop framing can fit */
    double traffic_s; /* of random characters, each sent again five places later */
} sitor_station;

/* At 8 kHz: the phasing, and then the traffic. */
radio_wave sitor_send(const sitor_station *station, dice *rng);

#endif
