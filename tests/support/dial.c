#include "support/dial.h"

#include "base/numbers.h"

static void shift_sample(radio_wave *wave, size_t i, double offset_hz, double *cycles)
{
    wave->samples[i] *= cexpf(I * (float)(TWO_PI * *cycles));
    *cycles += offset_hz / wave->rate_hz;
    *cycles -= floor(*cycles);
}

void dial_turn(radio_wave *wave, const double *offsets_hz, size_t offset_count, double every_s,
               double turning_s)
{
    double cycles = 0;
    for (size_t i = 0; i < wave->count; i++) {
        const double time_s = (double)i / wave->rate_hz;
        const size_t turns = (size_t)(time_s / every_s);
        const double since_s = time_s - (double)turns * every_s;
        double offset_hz = offsets_hz[turns % offset_count];
        if (turns > 0 && since_s < turning_s)
            offset_hz +=
                (offsets_hz[(turns - 1) % offset_count] - offset_hz) * (1 - since_s / turning_s);
        shift_sample(wave, i, offset_hz, &cycles);
    }
}

void dial_drift(radio_wave *wave, double hz_per_s, double reach_hz)
{
    double cycles = 0;
    double offset_hz = 0;
    for (size_t i = 0; i < wave->count; i++) {
        shift_sample(wave, i, offset_hz, &cycles);
        if (fabs(offset_hz) >= reach_hz)
            hz_per_s = copysign(hz_per_s, -offset_hz);
        offset_hz += hz_per_s / wave->rate_hz;
    }
}
