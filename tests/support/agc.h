/*
 * A radio's automatic gain control. It holds the peaks of whatever is loudest at AGC_AMPLITUDE,
 * so the noise comes up when a station goes, and a weak station goes down under a strong one.
 */
#ifndef TESTS_SUPPORT_AGC_H
#define TESTS_SUPPORT_AGC_H

#include "support/hf_path.h"

#define AGC_AMPLITUDE 0.3

/* The gain falls within a millisecond or two, and rises by a factor of e, 8.7 dB, in `decay_s`. */
void agc_apply(recording *audio, double decay_s);

#endif
