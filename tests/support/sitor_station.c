#include "support/sitor_station.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "code/sitor.h"
#include "support/station.h"

enum { RATE_HZ = 8000 };

static size_t pairs_in(const sitor_station *station, double seconds)
{
    return (size_t)ceil(seconds * station->baud / PAIR_UNITS);
}

static radio_wave key_slots(const sitor_station *station, const unsigned *symbols, size_t slots)
{
    const size_t count = (size_t)((double)slots * SLOT_UNITS / station->baud * RATE_HZ);
    const radio_wave wave = {must_allocate(count, sizeof *wave.samples), count, RATE_HZ};
    double cycles = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t unit = (size_t)((double)i * station->baud / RATE_HZ);
        const bool mark = sitor_pattern(symbols[unit / SLOT_UNITS]) >> unit % SLOT_UNITS & 1;
        const double step = (mark ? station->mark_hz : station->space_hz) / RATE_HZ;
        cycles = fmod(station->two_oscillators ? step * (double)i : cycles + step, 1);
        wave.samples[i] = cexpf(I * (float)(TWO_PI * cycles));
    }
    return wave;
}

radio_wave sitor_send(const sitor_station *station, const char *text)
{
    const rtty_signal signal = {.size = sizeof signal, .code = RTTY_CODE_SITOR_B};
    size_t count;
    unsigned *codes = typed_codes(&signal, text, &count);
    const size_t first = 2 * pairs_in(station, station->phasing_s);
    const size_t slots =
        first + 2 * count + REPEAT_SLOTS - 1 + 2 * pairs_in(station, station->alpha_s);
    unsigned *symbols = must_allocate(slots, sizeof *symbols);
    for (size_t slot = 0; slot < slots; slot++)
        symbols[slot] = slot < first && slot % 2 == 0 ? SITOR_RQ : SITOR_ALPHA;
    for (size_t n = 0; n < count; n++)
        symbols[first + 2 * n] = symbols[first + 2 * n + REPEAT_SLOTS] = codes[n];
    const radio_wave wave = key_slots(station, symbols, slots);
    free(symbols);
    free(codes);
    return wave;
}
