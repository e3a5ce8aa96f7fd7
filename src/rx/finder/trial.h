/*
 * Tries a pair of tones by decoding it. Of the speeds, codes and polarities that are open, the one
 * that explains the audio best is taken; its decisions put the tones right; and then it is judged.
 */
#ifndef RX_FINDER_TRIAL_H
#define RX_FINDER_TRIAL_H

#include "rx/finder/evidence.h"

typedef struct {
    double tone_hz[TONES];
    rtty_tones keyed; /* the tones to listen to */
    double from_s;
} suspect;

typedef struct {
    sighting seen;
    evidence found;
    bool reversed; /* mark is the suspect's space */
    double oddity; /* how rare such a format is, in nats */
    double margin; /* by which it beat the next best format */
    double last_s; /* the end of its last character */
} reading;

typedef struct {
    sounding heard;
    framing read;
    double margin_s; /* the newest audio that a tuner cannot yet read */
} trial;

/* `told_baud` may be 0. False means no memory. */
bool trial_init(trial *self, double rate_hz, double told_baud);
void trial_free(trial *self);

/* Finds whichever of speed and code is not told. False if no character can be read at all. */
bool trial_run(trial *self, survey *band, suspect pair, const rtty_signal *told, reading *out);
/* Weighs a signal just as it is given. */
evidence trial_check(trial *self, survey *band, suspect pair, double baud, unsigned bits);

#endif
