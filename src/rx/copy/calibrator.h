/*
 * Turns a detector's certainty into the probability that a character is right, as events leave the
 * receiver. Until then an event's confidence is that certainty: tanh of half of its margin.
 *
 * A margin weighs only the closest rival on the same framing, in Gaussian noise. Other errors come
 * from a wrong start, a wrong shift, or noise that the model does not know. Those are likely where
 * recent characters were in doubt, and where a character does not follow on from the last.
 */
#ifndef RX_COPY_CALIBRATOR_H
#define RX_COPY_CALIBRATOR_H

#include "rtty/receiver.h"

/*
 * A model of the odds that a character is wrong. It is fitted to one demodulator's errors in many
 * kinds of scene.
 */
typedef struct {
    double own_weight, own_power; /* of the odds that the character's margin gives */
    double recent_weight;         /* of the mean doubt in the last few characters */
    double least;                 /* the odds when every character is clear */
    double after_break;           /* a factor, if the character does not follow on */
} error_odds_model;

typedef struct {
    double recent_doubt;
    double start_s; /* of the last character */
} station_record;

/* Starts as all zeros. */
typedef struct {
    station_record stations[RTTY_MAX_STATIONS];
} calibrator;

/* Takes each character in turn, and returns the probability that it is right. */
double calibrator_take(calibrator *self, const error_odds_model *model,
                       const rtty_event *character);

#endif
