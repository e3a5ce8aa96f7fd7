/*
 * The receiving converter of Western Union's Type 20 carrier system (ARTS Bulletin 24, 1953).
 *
 *     band filter - limiter - Foster-Seeley discriminator - low-pass
 *
 * The band filter need only give the wanted channel an edge, since the limiter then lets the
 * strongest signal take the whole output. The discriminator's secondary is tuned to the middle of
 * the channel, where it is in quadrature with the primary. One diode rectifies their sum and the
 * other their difference, so the two balance there, and tip as the frequency turns the phase.
 *
 * Each tuned circuit is one complex pole. So the limiter sees a phasor, and makes no harmonics that
 * sampling could fold into the channel. The article's channel has 70 Hz of shift at 50 Bd; for
 * others the widths are scaled, as it suggests.
 */
#ifndef RX_FRAMING_CLASSIC_DISCRIMINATOR_H
#define RX_FRAMING_CLASSIC_DISCRIMINATOR_H

#include "rx/framing/classic/rectifier.h"

/* What the article measures: across each diode's load at the centre, and across both at a tone. */
#define DIODE_VOLTS 90.0F
#define TONE_VOLTS 50.0F

enum { BAND_FILTER_POLES = 4, DISCRIMINATOR_HISTORY = 64 };

typedef struct {
    float complex pole, gain;
    float complex output;
} resonator;

typedef struct {
    pace timing;
    resonator band_filter[BAND_FILTER_POLES];
    resonator secondary;
    bool mark_is_lower;
    float low_pass_lag;
    double delay_steps; /* of the tuned circuits and the low-pass */

    tone_levels diode_volts; /* after the low-pass, each named for the tone that raises it */
    float history[DISCRIMINATOR_HISTORY];
    unsigned steps;
} discriminator;

void discriminator_start(discriminator *self, const pace *timing, const double tone_hz[TONES]);
/* Moves the tuned circuits without a break in their output. */
void discriminator_retune(discriminator *self, const double tone_hz[TONES]);
void discriminator_step(discriminator *self, const float *samples);
/*
 * Returns 1 for mark and -1 for space, for the audio of `age_steps` ago. If the circuits' own delay
 * is longer than that, returns their latest output.
 */
float discriminator_output(const discriminator *self, double age_steps);

#endif
