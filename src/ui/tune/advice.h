/* What `tune` makes of its findings: which signal matters, and what the operator should change. */
#ifndef UI_TUNE_ADVICE_H
#define UI_TUNE_ADVICE_H

#include "measure/analyser.h"

/* In order of urgency. */
typedef enum { ADVICE_FINE, ADVICE_NOTE, ADVICE_FAULT } advice_grade;

typedef struct {
    advice_grade grade;
    char text[160]; /* "" if there is nothing to say */
} advice;

/* I/Q has no standard level or tones, so it gets less advice than audio does. */
advice advise_on_level(const findings *found, audio_level level);
/* These compare with the wanted tones or, if there are none, with a preset that is close by. */
advice advise_on_tones(const findings *found, const rtty_signal *heard);
advice advise_on_steady_tone(const findings *found, double tone_hz);

/*
 * The signal nearest to the wanted tones or, if there are none, the strongest. NULL if no signal
 * was heard.
 */
const heard_signal *signal_of_interest(const findings *found, bool on_air_only);
bool wants_tones(const rtty_signal *wanted);
/* Rounds to one decimal, and never to "-0.0". */
double tenths(double value);

#endif
