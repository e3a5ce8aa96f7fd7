/*
 * Takes the mirror images out of the spectra of I/Q.
 *
 * Where I and Q differ in gain or phase, bin k holds X(k) + a X*(-k). Signals on opposite sides of
 * the centre are independent, so the mean of Y(k) Y(-k) measures `a` and nothing else. What its
 * error leaves behind is as far below the weaker side as the mean is long, so a real signal under
 * an image comes out clean. Each few bins have their own `a`, since it varies across a band.
 */
#ifndef DSP_IMAGE_CANCELLER_H
#define DSP_IMAGE_CANCELLER_H

#include <complex.h>
#include <stddef.h>

enum { IMAGE_GROUP_BINS = 8 };

typedef struct image_canceller image_canceller;

/* Running sums over a group of bins above the centre, and their mirrors below it. */
typedef struct {
    float complex product; /* of each bin and its mirror */
    float above, below;    /* the power on each side */
} mirror_moments;

typedef struct {
    const mirror_moments *groups; /* from the centre outwards */
    size_t count;
    double frames; /* how many the sums hold, in effect */
} mirror_spectrum;

/* `size` is a multiple of twice IMAGE_GROUP_BINS. NULL means no memory. */
image_canceller *image_canceller_create(size_t size, double memory_frames);
/*
 * Corrects two spectra of one frame, each with 0 Hz at size / 2. It learns from the windowed one,
 * since in the other a strong tone leaks into both sides alike.
 */
void image_canceller_run(image_canceller *self, float complex *windowed, float complex *plain);
/* The moments of the spectra before correction. The canceller must have run at least once. */
mirror_spectrum image_canceller_moments(const image_canceller *self);
void image_canceller_reset(image_canceller *self);
void image_canceller_destroy(image_canceller *self);

#endif
