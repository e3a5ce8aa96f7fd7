/* A text telephone as people type on it: the line is silent but for a burst at each key. */
#ifndef TESTS_SUPPORT_TEXT_TELEPHONE_H
#define TESTS_SUPPORT_TEXT_TELEPHONE_H

#include "support/hf_path.h"

typedef struct {
    double lead_s;    /* of mark before each burst; with 0 the start bit comes out of silence */
    double hold_s;    /* of mark after its stop */
    double silence_s; /* between bursts, give or take a half */
    double thought_s; /* more silence after each space */
    double offset_hz; /* of both tones from 1400 and 1800 Hz */
    double mark_error, space_error; /* a further error in each tone, as a share of it */
    double baud;                    /* 0 for 45.45 */
} text_telephone;

/*
 * At 8 kHz, with a second of silence first. A shift code goes in the burst of the key that needs
 * it, and is never repeated. The first burst opens with LTRS, unless it needs FIGS.
 */
radio_wave text_telephone_send(const text_telephone *phone, const char *text, dice *rng);

#endif
