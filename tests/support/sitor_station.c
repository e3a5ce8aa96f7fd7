#include "support/sitor_station.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"

enum { RATE_HZ = 8000, HIGH_UNITS = 4, REPEAT_PLACES = 5 };
enum { PHASING_RQ = 0x66, PHASING_ALPHA = 0x0F };

static unsigned random_character(dice *rng)
{
    unsigned code = 0;
    while (__builtin_popcount(code) != HIGH_UNITS)
        code = dice_below(rng, 1 << SITOR_UNITS);
    return code;
}

radio_wave sitor_send(const sitor_station *station, dice *rng)
{
    const double seconds = station->phasing_s + station->traffic_s;
    const size_t places = (size_t)(seconds * station->baud / SITOR_UNITS) + 1;
    unsigned *codes = must_allocate(places, sizeof *codes);
    for (size_t n = 0; n < places; n++) {
        const bool phasing = (double)n * SITOR_UNITS / station->baud < station->phasing_s;
        if (n % 2 == 0)
            codes[n] = phasing ? PHASING_RQ : random_character(rng);
        else if (n < REPEAT_PLACES || codes[n - REPEAT_PLACES] == PHASING_RQ)
            codes[n] = PHASING_ALPHA;
        else
            codes[n] = codes[n - REPEAT_PLACES];
    }
    const size_t count = (size_t)(seconds * RATE_HZ);
    const radio_wave wave = {must_allocate(count, sizeof *wave.samples), count, RATE_HZ};
    double cycles = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t unit = (size_t)((double)i * station->baud / RATE_HZ);
        const bool high = codes[unit / SITOR_UNITS] >> unit % SITOR_UNITS & 1;
        wave.samples[i] = cexpf(I * (float)(TWO_PI * cycles));
        cycles = fmod(cycles + (high ? station->high_hz : station->low_hz) / RATE_HZ, 1);
    }
    free(codes);
    return wave;
}
