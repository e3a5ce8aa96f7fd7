/* A signal that has been heard, in words: what it is, and the options that copy it. */
#ifndef CLI_DECODE_SIGNAL_WORDS_H
#define CLI_DECODE_SIGNAL_WORDS_H

#include "rtty/signal.h"

typedef struct {
    char text[160];
} signal_words;

/* What the signal is, such as "a teleprinter". */
signal_words signal_in_words(const rtty_signal *heard);
/* The signal's speed, stop, code and parity as options. A stop that was told is kept. */
signal_words format_as_options(const rtty_signal *heard, const rtty_signal *told);
/*
 * All the options that copy the signal from audio: a modem's preset, or else its tones and format.
 * With `overrules`, they also cancel a signal that has been configured.
 */
signal_words signal_as_options(const rtty_signal *heard, bool overrules);

#endif
