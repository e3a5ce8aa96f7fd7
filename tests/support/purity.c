#include "support/purity.h"

#include <math.h>

#include "dsp/spectrum.h"

enum { POINTS = 2048, BINS = POINTS / 2 + 1 };
#define LONGEST_RAMP_S 0.05

double occupied_width_hz(const recording *audio, double down_db)
{
    double sums[BINS] = {0};
    double peak = 0;
    spectrum *transform = spectrum_create(POINTS);
    for (size_t start = 0; start + POINTS <= audio->count; start += POINTS / 2) {
        float power[BINS];
        spectrum_power(transform, audio->samples + start, power);
        for (size_t bin = 0; bin < BINS; bin++)
            peak = fmax(peak, sums[bin] += power[bin]);
    }
    spectrum_destroy(transform);
    const double least = peak * pow(10, -down_db / 10);
    size_t low = 0;
    size_t high = BINS - 1;
    while (low < high && sums[low] < least)
        low++;
    while (low < high && sums[high] < least)
        high--;
    return (double)(high - low + 1) * audio->rate_hz / POINTS;
}

double amplitude_around(const float *sample)
{
    const double energy = sample[0] * sample[0] - sample[-1] * sample[1];
    const double wide_energy = sample[0] * sample[0] - sample[-2] * sample[2];
    return sqrt(energy / (1 - wide_energy / energy / 4));
}

double envelope_ripple_db(const recording *audio, double level_db)
{
    const size_t ramp = (size_t)(LONGEST_RAMP_S * audio->rate_hz);
    double ripple_db = 0;
    for (size_t i = ramp; i + ramp < audio->count; i++)
        ripple_db =
            fmax(ripple_db, fabs(20 * log10(amplitude_around(audio->samples + i)) - level_db));
    return ripple_db;
}
