/*
 * Automatic frequency control.
 *
 * A tone that is off its filter's centre turns the filter's phasor, at a rate that is the error.
 * That rate is read through a wider filter while the tone is keyed. Noise turns the phasor at
 * random, so its readings cancel. Unless the readings agree beyond chance, the filters stay on the
 * told tones.
 */
#ifndef RX_FRAMING_CLASSIC_AFC_H
#define RX_FRAMING_CLASSIC_AFC_H

#include "rx/framing/classic/filters.h"

typedef struct {
    double told_hz[TONES];
    double reach_hz;
    unsigned span_steps;
    double span_s;
    unsigned wait_steps, wait_readings;
    float keep;

    float complex rotation_sum[TONES];    /* the sum of readings, against the told tone */
    float variance[TONES];                /* the power of that sum in noise alone */
    float complex tuning_rotation[TONES]; /* the rotation that retuning has removed */
    double measured_hz[TONES];
    double tuned_hz[TONES];
} afc;

void afc_init(afc *self, const pace *timing, const double told_hz[TONES], double reach_hz);
/* The station has gone: its readings must not outvote those of the next. */
void afc_forget(afc *self);
/* True when the filters should be moved to `tuned_hz`. */
bool afc_step(afc *self, const filters *bank);

#endif
