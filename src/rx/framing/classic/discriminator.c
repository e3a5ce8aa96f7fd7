#include "rx/framing/classic/discriminator.h"

#include "base/numbers.h"

/* The article's band filter passes 150 Hz: the shift, and this much more for the keying. */
#define SIDEBANDS_BAUDS 1.6
/* The secondary's half-width that turns DIODE_VOLTS at the centre into TONE_VOLTS at a tone. */
#define SECONDARY_SHIFTS (2.0 / 3)
/* The article's 200 Hz, well above the third harmonic of the keying. */
#define LOW_PASS_BAUDS 4.0
/* Limits the limiter's gain. It is below the level of any audio that has a signal in it. */
#define SILENCE 1e-7F
/* Keeps the tuned circuits out of the denormal numbers, which are slow, during digital silence. */
#define LEAKAGE 1e-13F

static double baud_of(const pace *timing)
{
    return 1 / (timing->unit_steps * timing->step_s);
}

/*
 * `pole_hz` is an analogue pole, relative to the centre frequency. The gain at the centre is 1.
 * Returns the group delay there, in steps.
 */
static double tune(resonator *self, double complex pole_hz, double centre_hz, const pace *timing)
{
    const double complex pole = cexp(TWO_PI * pole_hz / timing->rate_hz);
    self->pole = (float complex)(pole * cexp(I * TWO_PI * centre_hz / timing->rate_hz));
    self->gain = (float complex)(1 - pole);
    return creal(pole / (1 - pole)) / timing->step_samples;
}

static float complex resonate(resonator *self, float complex input)
{
    self->output = self->pole * self->output + self->gain * input;
    return self->output;
}

void discriminator_retune(discriminator *self, const double tone_hz[TONES])
{
    const pace *timing = &self->timing;
    const double centre_hz = middle_of(tone_hz);
    const double shift_hz = fabs(tone_hz[MARK_TONE] - tone_hz[SPACE_TONE]);
    const double half_width_hz = (shift_hz + SIDEBANDS_BAUDS * baud_of(timing)) / 2;
    self->delay_steps = (1.0 - self->low_pass_lag) / self->low_pass_lag / timing->step_samples +
                        tune(&self->secondary, -SECONDARY_SHIFTS * shift_hz, centre_hz, timing);
    for (int k = 0; k < BAND_FILTER_POLES; k++) {
        const double complex butterworth = I * cexp(I * M_PI * (k + 0.5) / BAND_FILTER_POLES);
        self->delay_steps +=
            tune(&self->band_filter[k], half_width_hz * butterworth, centre_hz, timing);
    }
}

void discriminator_start(discriminator *self, const pace *timing, const double tone_hz[TONES])
{
    const double cutoff_hz = LOW_PASS_BAUDS * baud_of(timing);
    *self = (discriminator){
        .timing = *timing,
        .mark_is_lower = tone_hz[MARK_TONE] < tone_hz[SPACE_TONE],
        .low_pass_lag = (float)(1 - exp(-TWO_PI * cutoff_hz / timing->rate_hz)),
    };
    discriminator_retune(self, tone_hz);
}

static float amplitude_of(float complex z)
{
    return sqrtf(crealf(z) * crealf(z) + cimagf(z) * cimagf(z));
}

void discriminator_step(discriminator *self, const float *samples)
{
    const float primary_volts = DIODE_VOLTS / (float)M_SQRT2;
    float *lower = &self->diode_volts.of[self->mark_is_lower ? MARK_TONE : SPACE_TONE];
    float *upper = &self->diode_volts.of[self->mark_is_lower ? SPACE_TONE : MARK_TONE];
    for (unsigned i = 0; i < self->timing.step_samples; i++) {
        float complex channel = samples[i] + LEAKAGE;
        for (int k = 0; k < BAND_FILTER_POLES; k++)
            channel = resonate(&self->band_filter[k], channel);
        const float complex primary = channel * (primary_volts / (amplitude_of(channel) + SILENCE));
        const float complex secondary = I * resonate(&self->secondary, primary);
        *lower += self->low_pass_lag * (amplitude_of(primary - secondary) - *lower);
        *upper += self->low_pass_lag * (amplitude_of(primary + secondary) - *upper);
    }
    self->history[++self->steps % DISCRIMINATOR_HISTORY] =
        (self->diode_volts.of[MARK_TONE] - self->diode_volts.of[SPACE_TONE]) / TONE_VOLTS;
}

float discriminator_output(const discriminator *self, double age_steps)
{
    const long wait = lround(clamp(age_steps - self->delay_steps, 0, DISCRIMINATOR_HISTORY - 1));
    return self->history[(self->steps - (unsigned)wait) % DISCRIMINATOR_HISTORY];
}
