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

/* `size` is a multiple of twice IMAGE_GROUP_BINS. NULL means no memory. */
image_canceller *image_canceller_create(size_t size, double memory_frames);
/*
 * Corrects two spectra of one frame, each with 0 Hz at size / 2. It learns from the windowed one,
 * since in the other a strong tone leaks into both sides alike.
 */
void image_canceller_run(image_canceller *self, float complex *windowed, float complex *plain);
void image_canceller_destroy(image_canceller *self);

#endif
