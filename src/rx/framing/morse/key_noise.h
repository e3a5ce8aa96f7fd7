/* The noise at one pitch. It is measured in the tuner's own band, so interference counts too. */
#ifndef RX_FRAMING_MORSE_KEY_NOISE_H
#define RX_FRAMING_MORSE_KEY_NOISE_H

#include "rx/framing/morse/key_window.h"

enum { NOISE_BLOCK = 16, NOISE_BLOCKS = KEY_WINDOW / NOISE_BLOCK };

/* Powers in a step. Starts as all zeros, for each sender. */
typedef struct {
    float power;
    /*
     * The power in each block of steps. It exceeds `power` only in a surge, such as static or an
     * AGC that opens in a pause.
     */
    float local[NOISE_BLOCKS];
} key_noise;

/*
 * Measures the noise in the spaces. A faint tone has no clear spaces, so `most_noise` bounds the
 * result.
 */
void key_noise_measure(key_noise *self, const key_window *heard, float most_noise);

#endif
