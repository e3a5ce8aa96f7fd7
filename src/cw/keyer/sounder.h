/*
 * The tone shaper: a key's state in, a click-free tone out.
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

/* From silence to full; 10 to 90 percent takes 4.4 ms. */
#define SOUNDER_EDGE_S 0.0075

typedef struct {
    double rate_hz;
    double pitch_hz;
    double amplitude;
    bool down; /* the caller sets this between renderings */
    uint32_t phase;
    int edge; /* how many samples up the edge it is; 0 is silence */
} sounder;

/* `rate_hz` must be set. May be called again at any time; on false nothing has changed. */
bool sounder_tune(sounder *self, double pitch_hz, double amplitude, rtty_error *error);
void sounder_render(sounder *self, float *samples, size_t count);

#endif
