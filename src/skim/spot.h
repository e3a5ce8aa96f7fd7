/* A spot: the report that a station has been heard calling CQ. */
#ifndef SKIM_SPOT_H
#define SKIM_SPOT_H

#include "words/call.h"

typedef struct {
    char call[CALL_SIZE];
    double time_s;       /* into the samples, at the end of the CQ */
    double frequency_hz; /* of the mark, on the air */
    double snr_db;       /* in 3 kHz */
    double baud;         /* of a teleprinter; else 0 */
    double wpm;          /* of Morse; else 0 */
} spot;

enum { SPOT_LINE_LENGTH = 75 };

typedef struct {
    char text[SPOT_LINE_LENGTH + 1];
} spot_line;

/*
 * Formats a spot as the Reverse Beacon Network does, with no line end. Loggers read it by column,
 * so the spotter's call is cut if the frequency needs the room. `utc_s` counts from 1970.
 */
spot_line spot_line_of(const spot *heard, const char *spotter, double utc_s);

#endif
