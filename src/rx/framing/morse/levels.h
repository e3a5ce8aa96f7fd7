/*
 * From a keyed tone's amplitude to the log-likelihood ratio of key-down at each step. That takes
 * the level that a mark would have, which is estimated from the audio on each side, and never from
 * the fist's decisions, so a mistake cannot feed itself.
 *
 * On a steady path every mark has one level, and anything under half of it is an echo or another
 * station. On a fading path a mark has the gain of the moment (fading.h). A path is known to fade
 * if the tone often holds a level between none and full.
 */
#ifndef RX_FRAMING_MORSE_LEVELS_H
#define RX_FRAMING_MORSE_LEVELS_H

#include "rx/framing/morse/key_noise.h"

/* Starts as all zeros, for each sender. */
typedef struct {
    float level;         /* the amplitude of the marks about the chunk */
    float halfway, full; /* recent steps that held a halfway level, and the full level */
} key_levels;

/* Gives the log-likelihood ratio of each step of the chunk, in nats. */
void levels_weigh(key_levels *self, const key_window *window, const key_noise *noise,
                  const float amplitudes[KEY_WINDOW], float llr[KEY_CHUNK]);

#endif
