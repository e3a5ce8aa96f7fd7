/*
 * A short-wave path, seeded so that every run is the same.
 *
 *     dice rng = {1};
 *     test_station station = test_station_preset("ham");
 *     radio_wave wave = test_station_send(&station, text, &rng);
 *     hf_fade(&wave, 0.001, 0.5, &rng);
 *     recording audio = hf_receive(&wave, -4, &rng);
 *
 * A wave is complex, so that a path can turn its phase, and has a mean power of 1. As audio, such
 * a signal has an amplitude of HF_AMPLITUDE, which leaves room for noise below full scale.
 */
#ifndef TESTS_SUPPORT_HF_PATH_H
#define TESTS_SUPPORT_HF_PATH_H

#include <complex.h>

#include "support/dice.h"

#define HF_AMPLITUDE 0.02

/* The caller must free() the samples of a wave or a recording. */
typedef struct {
    float complex *samples;
    size_t count;
    double rate_hz;
} radio_wave;

typedef struct {
    float *samples;
    size_t count;
    double rate_hz;
} recording;

/* Two equal Watterson paths. The Doppler spread is two sigma, as in ITU-R F.1487; 0 is steady. */
void hf_fade(radio_wave *wave, double delay_s, double spread_hz, dice *rng);
/* Like hf_fade(), but the power is 1 only on average: a short over may fall in a fade. */
void hf_fade_by_chance(radio_wave *wave, double delay_s, double spread_hz, dice *rng);

/* Frees the wave, and gives its audio in white noise. The SNR is in 3 kHz, and may be INFINITY. */
recording hf_receive(radio_wave *wave, double snr_db, dice *rng);
/* Noise alone, at the level that would give a signal this SNR. */
recording hf_noise(double rate_hz, double seconds, double snr_db, dice *rng);

/* Levels are in dB over the signal. */
void hf_add_static(recording *audio, double crashes_per_s, double level_db, dice *rng);
void hf_add_carrier(recording *audio, double tone_hz, double level_db);
/* Frees the wave, and adds as much of it as fits from `start_s` on. */
void hf_add_wave(recording *audio, radio_wave *wave, double start_s, double level_db);

/* Frees `part`, and adds it from `start_s` on. `whole` grows to hold it, and may start as {0}. */
void hf_join(radio_wave *whole, radio_wave *part, double start_s, double level_db);
double hf_seconds(const radio_wave *wave);
/* The instantaneous frequency at a time within the wave. */
double hf_frequency_hz(const radio_wave *wave, double time_s);

recording hf_duplicate(const recording *audio);
/* Frees both, and gives them as the sides of a stereo recording; its count is of frames. */
recording hf_interleave(recording *left, recording *right);

#endif
