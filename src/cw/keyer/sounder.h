/*
 * The sounder: a key's state in, a click-free tone out.
 *
 * Both edges are the same raised cosine and start when the key moves, so at half amplitude a mark
 * is exactly as long as the key was down. The oscillator runs on between marks, as a transmitter's
 * does.
 */
#ifndef CW_KEYER_SOUNDER_H
#define CW_KEYER_SOUNDER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/error.h"

/* The time from silence to full amplitude. From 10 to 90 percent takes 4.4 ms. */
#define SOUNDER_EDGE_S 0.0075

typedef struct {
    double rate_hz;
    double pitch_hz;
    double amplitude;
    bool down; /* the caller sets this between renderings */
    uint32_t phase;
    int edge; /* how far the envelope has risen, in samples; 0 is silence */
} sounder;

/* Set `rate_hz` first. This may be called again at any time, and changes nothing if it fails. */
bool sounder_tune(sounder *self, double pitch_hz, double amplitude, rtty_error *error);
void sounder_render(sounder *self, float *samples, size_t count);

#endif
