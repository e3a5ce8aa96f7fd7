/* The filter through which both detectors hear each tone of a signal. */
#ifndef RX_DETECT_TONE_FILTER_H
#define RX_DETECT_TONE_FILTER_H

#include "dsp/tuner.h"

/* Allocates a tuner for each tone, with room for the slowest signal. False means no memory. */
bool tone_filters_init(tuner *tuners, double rate_hz);
void tone_filters_free(tuner *tuners);
/* Starts a tuner for each tone, which passes at most `half_width_hz` on either side of it. */
void tone_filters_start(tuner *tuners, const double *tone_hz, double baud, double half_width_hz);

#endif
