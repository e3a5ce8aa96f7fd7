/*
 * The classic chain as a framing. Told its tones and speed, it runs all the time with nothing in
 * front of it, as the circuit did. Otherwise start-stop's envelope detector finds each sender and
 * starts the chain on it, and the chain decides every character.
 */
#ifndef RX_FRAMING_CLASSIC_FRAMING_H
#define RX_FRAMING_CLASSIC_FRAMING_H

#include "rx/framing/framing.h"

extern const framing classic_framing;

#endif
