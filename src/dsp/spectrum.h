/* Power spectra of real audio through a Hann window, by FFTW. */
#ifndef DSP_SPECTRUM_H
#define DSP_SPECTRUM_H

#include <stddef.h>

/* The width of noise that each bin takes in, in bins. */
#define SPECTRUM_NOISE_BINS 1.5

typedef struct spectrum spectrum;

/* `size` samples give size / 2 + 1 bins. NULL means no memory. */
spectrum *spectrum_create(size_t size);
/* Takes `span` samples and pads them with zeros to `size`, which puts the bins closer together. */
spectrum *spectrum_create_padded(size_t span, size_t size);
/* A sine of amplitude A in the middle of a bin reads A squared there. */
void spectrum_power(spectrum *self, const float *samples, float *power);
void spectrum_destroy(spectrum *self);

#endif
