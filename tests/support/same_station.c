#include "support/same_station.h"

#include <string.h>

#include "base/numbers.h"

enum { RATE_HZ = 8000, PREAMBLE_BYTES = 16 };

static radio_wave burst_of(const same_station *station, const char *text, dice *rng)
{
    const double baud = (1 + station->clock_error) / 0.00192;
    const size_t bits = 8 * (PREAMBLE_BYTES + strlen(text));
    const size_t keyed = (size_t)((double)bits / baud * RATE_HZ);
    const radio_wave wave = {must_allocate(keyed + RATE_HZ, sizeof(float complex)), keyed + RATE_HZ,
                             RATE_HZ};
    const double first_cycles = dice_uniform(rng, 0, 1);
    double bit_cycles = 0;
    for (size_t bit = 0, i = 0; bit < bits; bit++) {
        const unsigned byte = bit / 8 < PREAMBLE_BYTES
                                  ? 0xABU
                                  : (unsigned char)text[bit / 8 - PREAMBLE_BYTES] |
                                        (station->sets_eighth_bit ? 0x80U : 0U);
        const double hz = byte >> bit % 8 & 1 ? 4 * baud + station->tone_error_hz : 3 * baud;
        for (; i < keyed && (double)i / RATE_HZ < (double)(bit + 1) / baud; i++) {
            const double within_s = (double)i / RATE_HZ - (double)bit / baud;
            wave.samples[i] =
                (float complex)cexp(I * TWO_PI * (first_cycles + bit_cycles + hz * within_s));
        }
        bit_cycles += hz / baud;
    }
    return wave;
}

void same_send(const same_station *station, const char *text, radio_wave *wave, dice *rng)
{
    for (unsigned n = 0; n < 3; n++) {
        radio_wave burst = burst_of(station, text, rng);
        hf_join(wave, &burst, wave->count ? hf_seconds(wave) : 0.5,
                station->lost_bursts >> n & 1 ? -200 : 0);
    }
}
