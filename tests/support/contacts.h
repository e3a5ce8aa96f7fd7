/*
 * A run frequency in a contest: one station calls CQ, and callers answer it in turn.
 *
 *     contacts *run = contacts_make(&band, 2125, 8000, 600, &rng);
 *     recording audio = contacts_receive(run, &band, &rng);
 *
 * Every station has its own offset, level, shift, stop, kind of keying, lead and fading. Each over
 * begins and ends with a space, so the score does not depend on where lines are broken.
 */
#ifndef TESTS_SUPPORT_CONTACTS_H
#define TESTS_SUPPORT_CONTACTS_H

#include "support/station.h"

/* The noise is that of a signal with this SNR, so that the strongest stations do not clip. */
#define CONTACTS_HEADROOM_DB 20.0

typedef struct {
    double low, high;
} interval;

typedef struct {
    test_station station;
    double snr_db;
    char call[8];
} contester;

/* A station at 45.45 Bd with a call, a level and a transmitter of its own. */
contester make_contester(double mark_hz, double rate_hz, interval snr_db, dice *rng);

typedef struct {
    interval snr_db;  /* of the callers; the running station is in the upper quarter */
    double offset_hz; /* callers are within this of the running station */
    interval gap_s;   /* from one carrier's end to the next one's start; negative is an overlap */
    double delay_s, spread_hz; /* as for hf_fade() */
    double filter_hz;          /* the width of the radio's filter; 0 for none */
    double agc_decay_s;        /* 0 for no AGC */
} band_conditions;

typedef struct {
    test_station station;
    bool running;
    double snr_db;
    double start_s, end_s; /* of its carrier */
    char text[32];
} over;

typedef struct {
    radio_wave wave; /* a power of 1 is an SNR of CONTACTS_HEADROOM_DB */
    double mark_hz;
    char *text; /* of all the overs */
    size_t over_count;
    over overs[];
} contacts;

/* Makes overs at 45.45 Bd until they hold `length` characters. The runner changes at times. */
contacts *contacts_make(const band_conditions *band, double mark_hz, double rate_hz, size_t length,
                        dice *rng);
/* Frees the wave, and gives its audio in noise, through the radio's filter and then its AGC. */
recording contacts_receive(contacts *run, const band_conditions *band, dice *rng);
void contacts_free(contacts *run);

#endif
