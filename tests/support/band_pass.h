/* A radio's narrow filter. It shapes the noise as well as the signal, and it rings. */
#ifndef TESTS_SUPPORT_BAND_PASS_H
#define TESTS_SUPPORT_BAND_PASS_H

#include "support/hf_path.h"

/* A Butterworth filter of six resonators, with a gain of 1. The width is at -3 dB. */
void band_pass(recording *audio, double centre_hz, double width_hz);

#endif
