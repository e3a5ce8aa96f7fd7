/*
 * How far the envelope detector can be left to itself.
 *
 * A character that it is sure of prints at once. On a steady path the last few seconds also speak
 * for the next character, so less is asked of each, and the demodulator rests. Anywhere else it
 * must keep running, since what it has learned is what carries it through the next fade.
 */
#ifndef RX_FRAMING_START_STOP_CLARITY_H
#define RX_FRAMING_START_STOP_CLARITY_H

#include "rx/detect/envelope/sender.h"

/* Starts as all zeros. */
typedef struct {
    size_t steady_run; /* characters on one clock and at one level */
    size_t clear_run;  /* of those, the latest that left little doubt, since the last rest */
    bool resting;      /* the demodulator was spared the last of them */
    double snr_db;     /* when the demodulator last ran */
} clarity;

/* How sure a character is: 0 or more, and at least 1 if it is sure on its own. */
double character_certainty(const envelope_character *character, double baud);

/* Each run is of one sender, and ends with the character in question. The SNR may be NAN. */
bool clarity_allows_rest(const clarity *self, character_run latest, double certainty,
                         double snr_db);
void clarity_note(clarity *self, character_run latest, double certainty, double snr_db,
                  bool resting);

#endif
