/* The tuning strip: a running spectrum of the audio around the two tones, and its past. */
#ifndef UI_TERM_STRIP_H
#define UI_TERM_STRIP_H

#include <stddef.h>

/* The strip keeps this many earlier spectra, which are half a second apart. */
enum { STRIP_MOST_AGE = 12 };

typedef struct tuning_strip tuning_strip;

/* `channel` counts from 1; with 0, all are shown together. NULL means no memory. */
tuning_strip *strip_create(double rate_hz, unsigned channels, unsigned channel);
void strip_push(tuning_strip *self, const float *frames, size_t frame_count);
/*
 * Gives the height, from 0 to 1, of each of `count` equal bands between the two frequencies. An
 * `age` of 0 is the present spectrum, and a higher one counts back through the earlier spectra.
 */
void strip_heights(const tuning_strip *self, size_t age, double low_hz, double high_hz,
                   double *heights, size_t count);
void strip_destroy(tuning_strip *self);

#endif
