/* The radio and the audio line: dial, filter, AGC and faults. */
#include <stdlib.h>

#include "base/numbers.h"
#include "support/agc.h"
#include "support/audio_faults.h"
#include "support/band_pass.h"
#include "support/dial.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000 };

static radio_wave carrier(double tone_hz, double seconds)
{
    dice rng = {1};
    test_station station = test_station_preset("ham");
    station.lead_s = seconds;
    station.tail_s = 0;
    station.signal.mark_hz = tone_hz;
    return test_station_send(&station, "", &rng);
}

static recording tone(double tone_hz, double seconds)
{
    dice rng = {1};
    radio_wave wave = carrier(tone_hz, seconds);
    return hf_receive(&wave, INFINITY, &rng);
}

/* The level of 0.1 s of audio, against a sine of this amplitude. */
static double level_db(const recording *audio, double from_s, double amplitude)
{
    const size_t count = RATE_HZ / 10;
    const float *from = audio->samples + llround(from_s * RATE_HZ);
    double power = 0;
    for (size_t i = 0; i < count; i++)
        power += from[i] * from[i] / (double)count;
    return power_to_db(2 * power / (amplitude * amplitude));
}

START_TEST(the_dial_goes_to_each_place_in_turn)
{
    radio_wave wave = carrier(1000, 4);
    dial_turn(&wave, (const double[]){0, 40, -20}, 3, 1, 0.4);
    static const double expected[][2] = {
        {0.1, 1000}, {1.2, 1020}, {1.5, 1040}, {2.5, 980}, {3.5, 1000}};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert_double_eq_tol(hf_frequency_hz(&wave, expected[i][0]), expected[i][1], 0.1);
    free(wave.samples);
}
END_TEST

START_TEST(drift_turns_back_at_its_reach)
{
    radio_wave wave = carrier(1000, 8);
    dial_drift(&wave, 15, 30);
    static const double expected[][2] = {{1, 1015}, {2, 1030}, {4, 1000}, {7, 985}};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert_double_eq_tol(hf_frequency_hz(&wave, expected[i][0]), expected[i][1], 0.1);
    free(wave.samples);
}
END_TEST

START_TEST(the_filter_has_the_stated_width_and_steep_skirts)
{
    static const double gains_db[][2] = {{2210, 0},  {2125, 0},   {2085, -3},
                                         {2335, -3}, {1960, -36}, {2460, -36}};
    recording audio = tone(gains_db[_i][0], 1);
    band_pass(&audio, 2210, 250);
    ck_assert_double_eq_tol(level_db(&audio, 0.5, HF_AMPLITUDE), gains_db[_i][1], 0.4);
    free(audio.samples);
}
END_TEST

START_TEST(agc_levels_a_tone_and_recovers_at_the_stated_rate)
{
    recording audio = tone(2125, 4);
    for (size_t i = RATE_HZ; i < (size_t)2 * RATE_HZ; i++)
        audio.samples[i] *= (float)db_to_amplitude(30);
    agc_apply(&audio, 0.5);
    ck_assert_double_eq_tol(level_db(&audio, 0.5, AGC_AMPLITUDE), 0, 0.5);
    ck_assert_double_eq_tol(level_db(&audio, 1.01, AGC_AMPLITUDE), 0, 0.5);
    ck_assert_double_eq_tol(level_db(&audio, 2.45, AGC_AMPLITUDE), -30 + 8.7, 0.5);
    ck_assert_double_eq_tol(level_db(&audio, 3.85, AGC_AMPLITUDE), 0, 0.5);
    free(audio.samples);
}
END_TEST

START_TEST(heavy_clipping_makes_a_square_wave)
{
    recording audio = tone(701, 1);
    audio_clip(&audio, 40);
    ck_assert_double_eq_tol(level_db(&audio, 0, HF_AMPLITUDE), -40 + 3, 0.1);
    free(audio.samples);
}
END_TEST

START_TEST(mu_law_distorts_38_db_down)
{
    recording clean = tone(701, 1);
    recording audio = hf_duplicate(&clean);
    audio_mu_law(&audio);
    for (size_t i = 0; i < audio.count; i++)
        audio.samples[i] -= clean.samples[i] * (float)(0.5 / HF_AMPLITUDE);
    ck_assert_double_eq_tol(level_db(&audio, 0, 0.5), -38, 1.5);
    free(clean.samples);
    free(audio.samples);
}
END_TEST

START_TEST(lost_samples_are_cut_out_or_silenced)
{
    recording clean = tone(701, 3);
    recording cut = hf_duplicate(&clean);
    ck_assert_uint_eq(audio_drop(&cut, 1, 0.1), 2);
    ck_assert_uint_eq(cut.count, clean.count - 2 * RATE_HZ / 10);
    ck_assert_float_eq(cut.samples[RATE_HZ], clean.samples[RATE_HZ + RATE_HZ / 10]);
    ck_assert_uint_eq(audio_mute(&clean, 1, 0.1), 2);
    ck_assert_double_lt(level_db(&clean, 2.1, HF_AMPLITUDE), -100);
    ck_assert_double_eq_tol(level_db(&clean, 2.2, HF_AMPLITUDE), 0, 0.1);
    free(clean.samples);
    free(cut.samples);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_dial_goes_to_each_place_in_turn);
    tcase_add_test(tests, drift_turns_back_at_its_reach);
    tcase_add_loop_test(tests, the_filter_has_the_stated_width_and_steep_skirts, 0, 6);
    tcase_add_test(tests, agc_levels_a_tone_and_recovers_at_the_stated_rate);
    tcase_add_test(tests, heavy_clipping_makes_a_square_wave);
    tcase_add_test(tests, mu_law_distorts_38_db_down);
    tcase_add_test(tests, lost_samples_are_cut_out_or_silenced);
}
