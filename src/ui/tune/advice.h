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

advice advise_on_level(audio_level level);
/* Against the wanted tones; with none, against a preset that the signal is close to. */
advice advise_on_tones(const rtty_signal *heard, const rtty_signal *wanted);
advice advise_on_steady_tone(double tone_hz, const rtty_signal *wanted);
/* The same three for findings, which may be of I/Q: that has no standard tones or level. */
advice advise_on_found_level(const findings *found, audio_level level);
advice advise_on_found_tones(const findings *found, const rtty_signal *heard);
advice advise_on_found_tone(const findings *found, double tone_hz);

/* The one nearest to the wanted tones, or with none the strongest; NULL if there is no signal. */
const heard_signal *signal_of_interest(const findings *found, bool on_air_only);
bool wants_tones(const rtty_signal *wanted);
/* Rounds to one decimal, and never to "-0.0". */
double tenths(double value);

#endif
