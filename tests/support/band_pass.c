#include "support/band_pass.h"

#include "base/numbers.h"

enum { RESONATORS = 6 };

/* A low-pass filter that is moved up to the centre, so that its skirts are alike on both sides. */
void band_pass(recording *audio, double centre_hz, double width_hz)
{
    const double corner = tan(M_PI * width_hz / 2 / audio->rate_hz);
    const double complex turn = cexp(I * TWO_PI * centre_hz / audio->rate_hz);
    double complex gain[RESONATORS], feedback[RESONATORS], state[RESONATORS] = {0};
    for (int k = 0; k < RESONATORS; k++) {
        const double complex pole = corner * cexp(I * M_PI * (0.5 + (k + 0.5) / RESONATORS));
        gain[k] = -pole / (1 - pole);
        feedback[k] = (1 + pole) / (1 - pole);
    }
    for (size_t i = 0; i < audio->count; i++) {
        double complex value = audio->samples[i];
        for (int k = 0; k < RESONATORS; k++) {
            const double complex in = gain[k] * value;
            value = in + state[k];
            state[k] = turn * (in + feedback[k] * value);
        }
        audio->samples[i] = (float)(2 * creal(value));
    }
}
