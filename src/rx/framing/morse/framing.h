/*
 * Morse, as a framing of the receiver. Its signal has one tone, and its speed is in dots a second.
 *
 *     survey -> follower.h -- turns --> reader.h -> letters -> copier
 */
#ifndef RX_FRAMING_MORSE_FRAMING_H
#define RX_FRAMING_MORSE_FRAMING_H

#include "rx/framing/framing.h"

/* The speed that settles an ambiguity, such as whether a lone mark is E or T. */
#define USUAL_WPM 22.0
/*
 * The longest pause within an over. A hand sender stops to think, and slow Morse leaves nearly this
 * long between words.
 */
#define MORSE_PAUSE_S 5.0

extern const framing morse_framing;

#endif
