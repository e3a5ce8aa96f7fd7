/* Every error rate in the project rests on the simulator, so it is calibrated here. */
#include <stdlib.h>

#include "base/numbers.h"
#include "support/scorer.h"
#include "support/station.h"
#include "support/suite.h"

static radio_wave carrier(double seconds, dice *rng)
{
    test_station station = test_station_preset("ham");
    station.lead_s = seconds;
    station.signal.mark_hz = 0;
    return test_station_send(&station, "", rng);
}

START_TEST(noise_has_the_stated_power_in_3_khz)
{
    dice rng = {1};
    const recording audio = hf_noise(12000, 10, -10, &rng);
    double power = 0;
    for (size_t i = 0; i < audio.count; i++)
        power += audio.samples[i] * audio.samples[i] / (double)audio.count;
    ck_assert_double_eq_tol(power_to_db(HF_AMPLITUDE * HF_AMPLITUDE / 2 / (power / 2)), -10, 0.1);
    free(audio.samples);
}
END_TEST

START_TEST(fading_is_rayleigh_with_the_stated_spread)
{
    dice rng = {2};
    radio_wave wave = carrier(200, &rng);
    hf_fade(&wave, 0.002, 10, &rng);
    double power = 0;
    double slope_power = 0;
    double faded = 0;
    for (size_t i = 100; i < wave.count; i++) {
        power += pow(cabsf(wave.samples[i]), 2);
        slope_power += pow(cabsf(wave.samples[i] - wave.samples[i - 1]) * wave.rate_hz, 2);
        faded += pow(cabsf(wave.samples[i]), 2) < 0.1;
    }
    ck_assert_double_eq_tol(power / (double)wave.count, 1, 0.05);
    ck_assert_double_eq_tol(faded / (double)wave.count, 1 - exp(-0.1), 0.01);
    ck_assert_double_eq_tol(2 * sqrt(slope_power / power) / TWO_PI, 10, 0.5);
    free(wave.samples);
}
END_TEST

START_TEST(errors_are_insertions_deletions_and_changes)
{
    ck_assert_uint_eq(count_errors("KITTEN", "SITTING"), 3);
    ck_assert_uint_eq(count_errors("A B", " A \r\nB\n"), 0);
    ck_assert_double_eq(error_percent("ABCD", "ABD"), 25);
    ck_assert_double_eq_tol(textbook_error_percent(-7.8, 45.45), 1, 0.05);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, noise_has_the_stated_power_in_3_khz);
    tcase_add_test(tests, fading_is_rayleigh_with_the_stated_spread);
    tcase_add_test(tests, errors_are_insertions_deletions_and_changes);
}
