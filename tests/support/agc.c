#include "support/agc.h"

#include <math.h>

/* Slow enough not to distort a tone's cycles, so a sudden signal overshoots a little. */
#define ATTACK_S 0.0002
/* A peak detector's level is never taken as less than this: the gain has a limit, of 110 dB. */
#define MIN_PEAK 1e-6

void agc_apply(recording *audio, double decay_s)
{
    const double attack = 1 - exp(-1 / (ATTACK_S * audio->rate_hz));
    const double decay = exp(-1 / (decay_s * audio->rate_hz));
    double peak = MIN_PEAK;
    for (size_t i = 0; i < audio->count; i++) {
        const double size = fabsf(audio->samples[i]);
        peak = fmax(size > peak ? peak + attack * (size - peak) : peak * decay, MIN_PEAK);
        audio->samples[i] *= (float)(AGC_AMPLITUDE / peak);
    }
}
