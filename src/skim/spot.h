/* A spot: the report that a station has been heard calling CQ. */
#ifndef SKIM_SPOT_H
#define SKIM_SPOT_H

enum { CALL_SIZE = 16 };

typedef struct {
    char call[CALL_SIZE];
    double time_s;       /* into the samples */
    double frequency_hz; /* of the mark, on the air */
    double snr_db;       /* in 3 kHz */
    double baud;
} spot;

#endif
