/* Make-and-break keying: one tone, on for mark and off for space. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "rtty/transmitter.h"
#include "support/copy.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, MAX_SAMPLES = 60 * RATE_HZ };

static rtty_transmitter *make(const char *preset)
{
    const rtty_signal signal = test_station_preset(preset).signal;
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.level_db = -20;
    config.tilt_db = 6; /* with no space tone, this must take nothing from the mark */
    config.make_break = true;
    return rtty_transmitter_create(&signal, &config, NULL);
}

static recording finish(rtty_transmitter *transmitter)
{
    recording audio = {must_allocate(MAX_SAMPLES, sizeof(float)), 0, RATE_HZ};
    rtty_transmitter_end(transmitter);
    audio.count = rtty_transmitter_pull(transmitter, audio.samples, MAX_SAMPLES);
    rtty_transmitter_destroy(transmitter);
    return audio;
}

/* Measures the audio from 1 s to 2 s, through a Hann window. */
static double amplitude_at(const recording *audio, double tone_hz)
{
    double complex sum = 0;
    for (int i = 0; i < RATE_HZ; i++)
        sum += audio->samples[RATE_HZ + i] * (1 - cos(TWO_PI * i / RATE_HZ)) *
               cexp(I * TWO_PI * tone_hz * i / RATE_HZ);
    return 2 * cabs(sum) / RATE_HZ;
}

START_TEST(mark_is_the_tone_and_space_is_silence_with_no_bias_and_no_clicks)
{
    static const double carrier[] = {
        [RTTY_TEST_MARK] = 0.1, [RTTY_TEST_SPACE] = 0, [RTTY_TEST_REVERSALS] = 0.05};
    rtty_transmitter *transmitter = make("wide");
    rtty_transmitter_test(transmitter, (rtty_test)_i, 3);
    const recording audio = finish(transmitter);
    ck_assert_double_eq_tol(amplitude_at(&audio, 2125), carrier[_i], 0.0005);
    for (int tone_hz = 2125 + 300; tone_hz <= 2975; tone_hz += 2)
        ck_assert_double_lt(amplitude_at(&audio, tone_hz), 0.1 * db_to_amplitude(-60));
    free(audio.samples);
}
END_TEST

static const char *const presets[] = {"wide", "ham", "ham75"};

START_TEST(our_receiver_copies_it_told_of_the_one_tone_or_told_nothing)
{
    dice rng = {5};
    char *text = random_traffic(120, &rng);
    rtty_transmitter *transmitter = make(presets[_i]);
    rtty_transmitter_write(transmitter, text, strlen(text));
    const recording audio = finish(transmitter);
    for (size_t i = 0; i < audio.count; i++)
        audio.samples[i] += (float)(0.02 * dice_gaussian(&rng));

    const rtty_signal told = test_station_preset(presets[_i]).signal;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    char *copies[3] = {copy_recording(&audio, NULL, config)};
    config.only = RTTY_TONES_MARK;
    copies[1] = copy_recording(&audio, &told, config);
    config.demod = RTTY_DEMOD_CLASSIC;
    copies[2] = copy_recording(&audio, &told, config);
    for (size_t i = 0; i < COUNT_OF(copies); i++) {
        ck_assert_msg(error_percent(text, copies[i]) == 0, "copy %zu is %s", i, copies[i]);
        free(copies[i]);
    }
    free(audio.samples);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mark_is_the_tone_and_space_is_silence_with_no_bias_and_no_clicks, 0,
                        RTTY_TEST_REVERSALS + 1);
    tcase_add_loop_test(tests, our_receiver_copies_it_told_of_the_one_tone_or_told_nothing, 0,
                        COUNT_OF(presets));
}
