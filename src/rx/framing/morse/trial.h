/* A trial of Morse: the reader is run on the last few seconds of one pitch. */
#ifndef RX_FRAMING_MORSE_TRIAL_H
#define RX_FRAMING_MORSE_TRIAL_H

#include "rx/framing/framing.h"
#include "rx/framing/morse/reader.h"

extern const trial_verbs morse_trial;

/* The signal of Morse at this pitch and speed, with the told options that apply to it. */
rtty_signal morse_signal(const settings *set, double pitch_hz, double wpm);

#endif
