/*
 * Tries a pair of tones by decoding it: the formats that are open are ranked, the decisions of one
 * put the tones right, and then the evidence for it is weighed.
 */
#ifndef RX_FINDER_TRIAL_H
#define RX_FINDER_TRIAL_H

#include "rx/finder/evidence.h"
#include "rx/finder/formats.h"

typedef struct {
    double tone_hz[TONES];
    rtty_tones keyed; /* the tones to listen to */
    double from_s;
} suspect;

typedef struct {
    sighting seen;
    evidence found;
    bool reversed;    /* mark is the suspect's space */
    bool after_other; /* it was cut out from behind some other keying */
    double oddity;    /* how rare such a format is, in nats */
    double margin;    /* by which it ranked above the best other format */
    double last_s;    /* the end of its last character */
} reading;

typedef struct {
    sounding heard;
    framing read;
    double margin_s; /* the newest audio, which a tuner cannot yet read */
    /* From trial_open(). */
    survey *band;
    const rtty_signal *told;
    suspect pair;
    format ranks[RANKED_FORMATS];
} trial;

/* `told_baud` may be 0. False means no memory. */
bool trial_init(trial *self, double rate_hz, double told_baud);
void trial_free(trial *self);

/* Ranks the formats that `told` leaves open. The survey must hold an average. */
void trial_open(trial *self, survey *band, suspect pair, const rtty_signal *told);
/* Reads the pair in the format of this rank. False if its tones show no keying. */
bool trial_read(trial *self, size_t rank, reading *out);
/* Weighs a signal just as it is given. */
evidence trial_check(trial *self, survey *band, suspect pair, double baud, unsigned bits);

#endif
