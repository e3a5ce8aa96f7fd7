#include "support/station.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/mtk2.h"
#include "code/signal.h"
#include "tx/keyboard.h"

test_station test_station_preset(const char *name)
{
    test_station station = {
        .signal = RTTY_SIGNAL_DEFAULTS, .rate_hz = 8000, .lead_s = 0.5, .tail_s = 0.5};
    if (!rtty_signal_preset(&station.signal, name, NULL))
        abort();
    return station;
}

/* The time of each edge, of which the first is to space. One more time is that of the end. */
static double *time_edges(const test_station *station, const unsigned *codes, size_t count,
                          dice *rng, size_t *edge_count)
{
    const unsigned bits = signal_bits(&station->signal);
    const double unit_s = 1 / station->signal.baud;
    double *edges_s = must_allocate(count * (bits + 2), sizeof *edges_s);
    double start_s = station->lead_s;
    size_t n = 0;
    for (size_t i = 0; i < count; i++) {
        for (unsigned k = 0; k < bits + 2; k++) {
            const bool is_mark = k > bits || (k > 0 && codes[i] >> (k - 1) & 1);
            if (is_mark == (n % 2 == 0))
                continue;
            const double edge_s = start_s + (k - (is_mark ? station->bias_units : 0)) * unit_s +
                                  station->jitter_s * dice_gaussian(rng);
            edges_s[n] = fmax(edge_s, n ? edges_s[n - 1] : 0);
            n++;
        }
        start_s += (1 + bits + station->signal.stop_units) * unit_s;
        start_s -= station->pause_s * log(1 - dice_uniform(rng, 0, 1));
    }
    edges_s[n] = start_s + station->tail_s;
    *edge_count = n;
    return edges_s;
}

/* How much of the space oscillator is heard, `passed` edges into the transmission. */
static double space_share(const test_station *station, const double *edges_s, size_t passed,
                          double time_s)
{
    double change = 1;
    if (station->keying == KEYING_SHAPED && passed > 0)
        change =
            (1 - cos(M_PI * fmin((time_s - edges_s[passed - 1]) * station->signal.baud, 1))) / 2;
    return passed % 2 ? change : 1 - change;
}

static double complex turn(double cycles)
{
    return cexp(I * TWO_PI * (cycles - floor(cycles)));
}

radio_wave test_station_send_codes(const test_station *station, const unsigned *codes, size_t count,
                                   dice *rng)
{
    size_t edge_count = 0;
    double *edges_s = time_edges(station, codes, count, rng, &edge_count);
    radio_wave wave = {NULL, (size_t)ceil(edges_s[edge_count] * station->rate_hz),
                       station->rate_hz};
    wave.samples = must_allocate(wave.count, sizeof *wave.samples);
    const double shift_hz = station->signal.space_hz - station->signal.mark_hz;
    const double mark_phase = dice_uniform(rng, 0, 1);
    const double space_phase = dice_uniform(rng, 0, 1);
    double spacing_s = 0; /* the length of all spaces that have ended */
    size_t passed = 0;
    for (size_t i = 0; i < wave.count; i++) {
        const double t = (double)i / wave.rate_hz;
        for (; passed < edge_count && edges_s[passed] <= t; passed++)
            spacing_s += passed % 2 ? edges_s[passed] - edges_s[passed - 1] : 0;
        const double cycles =
            mark_phase + t * (station->signal.mark_hz + station->drift_hz_per_s * t / 2);
        if (station->keying == KEYING_CONTINUOUS) {
            const double this_space_s = passed % 2 ? t - edges_s[passed - 1] : 0;
            wave.samples[i] = (float complex)turn(cycles + shift_hz * (spacing_s + this_space_s));
        } else {
            const double share = space_share(station, edges_s, passed, t);
            const double mark = station->keying == KEYING_SPACE_ONLY ? 0 : 1 - share;
            const double space = station->keying == KEYING_MARK_ONLY ? 0 : share;
            wave.samples[i] = (float complex)(mark * turn(cycles) +
                                              space * turn(cycles + space_phase + shift_hz * t));
        }
    }
    free(edges_s);
    return wave;
}

unsigned *typed_codes(const rtty_signal *signal, const char *text, size_t *count)
{
    const rtty_transmitter_config unwrapped = {.crlf = true};
    keyboard *keys = must_allocate(1, sizeof *keys);
    keyboard_init(keys, signal, &unwrapped);
    unsigned *codes = must_allocate(2 * strlen(text) * LATIN_MAX_SPELLING, sizeof *codes);
    for (*count = 0; *text; text++) {
        keyboard_write(keys, text, 1);
        while (keyboard_next(keys, &codes[*count]))
            ++*count;
    }
    free(keys);
    return codes;
}

radio_wave test_station_send(const test_station *station, const char *text, dice *rng)
{
    size_t count;
    unsigned *codes = typed_codes(&station->signal, text, &count);
    const radio_wave wave = test_station_send_codes(station, codes, count, rng);
    free(codes);
    return wave;
}

radio_wave test_station_send_bytes(const test_station *station, byte_string data, dice *rng)
{
    unsigned *codes = must_allocate(data.count, sizeof *codes);
    for (size_t i = 0; i < data.count; i++)
        codes[i] = (unsigned char)data.bytes[i];
    const radio_wave wave = test_station_send_codes(station, codes, data.count, rng);
    free(codes);
    return wave;
}

char *random_bytes(size_t count, dice *rng)
{
    unsigned char *bytes = must_allocate(count, 1);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (unsigned char)dice_below(rng, UINT8_MAX + 1);
    return (char *)bytes;
}

char *random_traffic(size_t length, dice *rng)
{
    static const char *const shapes[] = {"aa ",      "aaa ",  "aaaa ",   "aaaaa ", "aaaaaa ",
                                         "aaaaaaa ", "a0aa ", "aa0aaa ", "000 ",   "00000 "};
    char *text = must_allocate(length, 1);
    const char *shape = "";
    for (size_t i = 0; i < length; i++, shape++) {
        if (!*shape)
            shape = shapes[dice_below(rng, COUNT_OF(shapes))];
        if (*shape == ' ' && i + 1 < length)
            text[i] = ' ';
        else
            text[i] = (char)(*shape == '0' ? '0' + dice_below(rng, 10) : 'A' + dice_below(rng, 26));
    }
    return text;
}

char *russian_traffic(size_t length, dice *rng)
{
    char *latin = random_traffic(length, rng);
    char *text = must_allocate(length, UTF8_MAX_BYTES);
    char *end = text;
    bool is_call = false;
    for (const char *each = latin; *each; each++) {
        if (each == latin || each[-1] == ' ')
            is_call = strcspn(each, "0123456789") < strcspn(each, " ");
        unsigned code = 0;
        baudot_case in = CASE_EITHER;
        mtk2_find((unsigned char)*each, &code, &in);
        end += utf8_encode(mtk2_character(code, is_call ? in : CASE_RUSSIAN), end);
    }
    free(latin);
    return text;
}
