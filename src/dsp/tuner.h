/*
 * Brings one tone down to 0 Hz and keeps a narrow band around it.
 *
 * The filter runs only at the instants that are wanted, straight from the audio, so its cost does
 * not depend on its width and any stretch of audio can be read again. Retuning keeps the phase.
 */
#ifndef DSP_TUNER_H
#define DSP_TUNER_H

#include <complex.h>
#include <stdbool.h>

#include "dsp/history.h"

typedef struct {
    double rate_hz;
    double tone_hz;
    double anchor;         /* a position, in samples... */
    double anchor_cycles;  /* ...and the mixer's phase there */
    double filter_hz;      /* the tone for which the taps were made */
    double band_offset_hz; /* from `filter_hz` to the middle of the passband */
    size_t reach;
    size_t length;
    float *low_pass;
    float *in_phase, *quadrature; /* the later half of the taps, from the middle on */
    /* How the mixer turns between readings, for the tone and the stride that were last read. */
    double stepped_hz;
    int64_t whole_stride;
    float complex mixer_steps[2];
} tuner;

/* False means no memory. */
bool tuner_init(tuner *self, double rate_hz, double steepest_skirt_hz);
/*
 * Starts afresh. The band is 6 dB down at `half_width_hz` from the tone, in the middle of a skirt;
 * or sooner, at 0 Hz or half the rate, since beyond those lies only the tone's own mirror image.
 */
void tuner_start(tuner *self, double tone_hz, double half_width_hz, double skirt_hz);
/* Like tuner_start(), for a band that contains the tone but need not be centred on it. */
void tuner_start_between(tuner *self, double tone_hz, double low_hz, double high_hz,
                         double skirt_hz);
void tuner_retune(tuner *self, double tone_hz, double position);
/* The mixer's phase at a position, in samples. */
double tuner_cycles(const tuner *self, double position);
/*
 * Reads at `position` and each `stride` samples on. A tone of amplitude A comes out with size A.
 * The audio must reach `length - reach` samples past the last position.
 */
void tuner_read(tuner *self, const history *audio, double position, double stride, size_t count,
                float complex *out);
/*
 * Reads two tuners that have the same skirt, in little more time than one. `out` takes all of the
 * first one's readings, and then the second's.
 */
void tuner_read_pair(tuner *pair, const history *audio, double position, double stride,
                     size_t count, float complex *out);
void tuner_free(tuner *self);

#endif
