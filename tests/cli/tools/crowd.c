/*
 * crowd SECONDS [CALL MARK_HZ]...: a band as cf32 samples at 8 kHz on standard output. It holds
 * noise, Morse stations that call CQ and steady carriers, and each CALL runs a frequency at 10 dB.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/morse_station.h"
#include "support/typist.h"

#define RATE_HZ 8000.0
#define NOISE_RMS 0.01
#define RUNNER_DB 10.0

enum { MORSE_STATIONS = 4, CARRIERS = 3 };

static double amplitude_at(double snr_db)
{
    return NOISE_RMS * sqrt(2 * SNR_BANDWIDTH_HZ / RATE_HZ) * db_to_amplitude(snr_db);
}

/* Frees the wave. It is mirrored, as on the air, and its tone at `from_hz` is put at `to_hz`. */
static double place(radio_wave *band, radio_wave *wave, double start_s, double from_hz,
                    double to_hz, double snr_db)
{
    const size_t first = (size_t)(start_s * RATE_HZ);
    const double amplitude = amplitude_at(snr_db);
    for (size_t i = 0; i < wave->count && first + i < band->count; i++)
        band->samples[first + i] +=
            (float complex)(amplitude * conjf(wave->samples[i]) *
                            cexp(I * TWO_PI * (from_hz + to_hz) * (double)i / RATE_HZ));
    const double end_s = start_s + hf_seconds(wave);
    free(wave->samples);
    return end_s;
}

static void add_runner(radio_wave *band, const char *call, double mark_hz, dice *rng)
{
    static const char *const answers[] = {"\nW9XYZ W9XYZ ", "\nW9XYZ 599 001 001 ",
                                          "\nTU 599 12 12 "};
    const test_station station = test_station_preset("ham");
    char cq[64];
    snprintf(cq, sizeof cq, "\nCQ CQ DE %s %s K ", call, call);
    double now_s = dice_uniform(rng, 0.5, 1.5);
    for (size_t turn = 0; now_s < hf_seconds(band); turn = (turn + 1) % 4) {
        radio_wave wave =
            typist_send(&station, SENDER_UNSHIFTS, turn ? answers[turn - 1] : cq, rng);
        now_s = 0.3 + place(band, &wave, now_s, station.signal.mark_hz,
                            mark_hz + 15.0 * (double)(turn % 2), RUNNER_DB);
    }
}

static void add_morse(radio_wave *band, double pitch_hz, dice *rng)
{
    const test_fist hand = {.wpm = dice_uniform(rng, 15, 40), .unsteadiness = 0.05};
    key_log *log = must_allocate(1, sizeof *log);
    for (double now_s = 0; now_s < hf_seconds(band); log->count = 0) {
        fist_send(&hand, "CQ TEST G4CW G4CW", 0.1, log, rng);
        radio_wave wave = key_wave(log, 700, 0);
        now_s = place(band, &wave, now_s, 700, pitch_hz, dice_uniform(rng, -5, 25));
    }
    free(log);
}

static void add_carrier(radio_wave *band, double tone_hz, double snr_db)
{
    const double amplitude = amplitude_at(snr_db);
    for (size_t i = 0; i < band->count; i++)
        band->samples[i] +=
            (float complex)(amplitude * cexp(I * TWO_PI * tone_hz * (double)i / RATE_HZ));
}

int main(int argc, char **argv)
{
    if (argc % 2 != 0)
        return 2;
    dice rng = {1};
    radio_wave band = {.count = (size_t)(strtod(argv[1], NULL) * RATE_HZ), .rate_hz = RATE_HZ};
    band.samples = must_allocate(band.count, sizeof *band.samples);
    for (size_t i = 0; i < band.count; i++) {
        const double in_phase = dice_gaussian(&rng);
        band.samples[i] = (float complex)(NOISE_RMS * (in_phase + I * dice_gaussian(&rng)));
    }
    /* They stand a usual shift apart, so that any two neighbours might pass for mark and space. */
    for (int n = 0; n < MORSE_STATIONS; n++)
        add_morse(&band, -3400 + 170 * n, &rng);
    for (int n = 0; n < CARRIERS; n++)
        add_carrier(&band, -3400 + 170 * (MORSE_STATIONS + n), 10.0 * n);
    for (char **words = argv + 2; *words; words += 2)
        add_runner(&band, words[0], strtod(words[1], NULL), &rng);
    fwrite(band.samples, sizeof *band.samples, band.count, stdout);
    free(band.samples);
    return fflush(stdout) != 0;
}
