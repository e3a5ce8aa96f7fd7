/* What W0HZR claims for his circuit in ARTS Bulletin 24. */
#include <stdlib.h>

#include "base/numbers.h"
#include "dsp/vector.h"
#include "rx/framing/classic/limiter.h"
#include "support/band_pass.h"
#include "support/copy.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, STEP = 22, STEPS_PER_SECOND = RATE_HZ / STEP };

typedef struct {
    limiter stage;
    dice rng;
    double cycles;
} bench;

static bench make(rtty_limiter kind)
{
    const pace timing = pace_for(RATE_HZ, 45.45);
    bench made = {.rng = {1}};
    limiter_init(&made.stage, kind, &timing);
    return made;
}

/* Returns the mean power of the output. */
static double feed(bench *self, double tone_hz, double amplitude, double noise_rms, int steps)
{
    double energy = 0;
    for (int step = 0; step < steps; step++) {
        float in[STEP + VECTOR_WIDTH] = {0};
        float out[STEP + VECTOR_WIDTH] = {0};
        for (int i = 0; i < STEP; i++) {
            self->cycles += tone_hz / RATE_HZ;
            in[i] = (float)(amplitude * sin(TWO_PI * self->cycles) +
                            noise_rms * dice_gaussian(&self->rng));
        }
        limiter_step(&self->stage, in, out, STEP);
        for (int i = 0; i < STEP; i++)
            energy += out[i] * out[i];
    }
    return energy / STEP / steps;
}

/* W0HZR's range is 0.7 to 30 V, or 33 dB. This test covers 80 dB. */
START_TEST(it_slices_at_half_of_the_peak_whatever_the_amplitude_and_frequency)
{
    static const double tones_hz[] = {425, 1275, 2125, 2975};
    static const double amplitudes[] = {1, 0.03, 1e-4, 0.3};
    bench test = make(RTTY_LIMITER_THRESHOLD);
    for (size_t i = 0; i < COUNT_OF(amplitudes); i++) {
        feed(&test, tones_hz[_i], amplitudes[i], 0, 8 * STEPS_PER_SECOND);
        ck_assert_double_eq_tol(test.stage.threshold.threshold / amplitudes[i], 0.5, 0.04);
    }
}
END_TEST

START_TEST(as_the_signal_fades_the_bias_falls_in_proportion)
{
    const double fade_db_per_s = 15;
    bench test = make(RTTY_LIMITER_THRESHOLD);
    feed(&test, 2125, 1, 0, STEPS_PER_SECOND);
    for (int step = 0; step < 2 * STEPS_PER_SECOND; step++) {
        const double amplitude = db_to_amplitude(-fade_db_per_s * step / STEPS_PER_SECOND);
        feed(&test, 2125, amplitude, 0, 1);
        ck_assert_double_eq_tol(test.stage.threshold.threshold / amplitude, 0.5, 0.1);
    }
}
END_TEST

/*
 * The output's power in the longest space of a character, over its power in a tone. The noise is 17
 * dB below the tone.
 */
static double gap_over_tone_db(rtty_limiter kind)
{
    bench test = make(kind);
    feed(&test, 2125, 0.1, 0.01, STEPS_PER_SECOND);
    const double tone = feed(&test, 2125, 0.1, 0.01, STEPS_PER_SECOND);
    return power_to_db(feed(&test, 2125, 0, 0.01, 6 * USUAL_STEPS_PER_UNIT) / tone);
}

START_TEST(a_plain_limiter_lifts_the_noise_to_the_level_of_the_tone_and_this_does_not)
{
    ck_assert_double_eq_tol(gap_over_tone_db(RTTY_LIMITER_HARD), 0, 0.1);
    ck_assert_double_lt(gap_over_tone_db(RTTY_LIMITER_THRESHOLD), -15);
}
END_TEST

START_TEST(behind_a_band_pass_filter_it_copies_make_and_break_that_a_plain_limiter_loses)
{
    dice rng = {2};
    test_station station = test_station_preset("ham");
    station.keying = KEYING_MARK_ONLY;
    char *text = random_traffic(300, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 10, &rng);
    band_pass(&audio, 2210, 400);

    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.demod = RTTY_DEMOD_CLASSIC;
    config.limiter = RTTY_LIMITER_THRESHOLD;
    char *sliced = copy_recording(&audio, &station.signal, config);
    config.limiter = RTTY_LIMITER_HARD;
    char *plain = copy_recording(&audio, &station.signal, config);
    ck_assert_double_le(error_percent(text, sliced), 1);
    ck_assert_double_ge(error_percent(text, plain), 10);
    free(plain);
    free(sliced);
    free(audio.samples);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_slices_at_half_of_the_peak_whatever_the_amplitude_and_frequency,
                        0, 4);
    tcase_add_test(tests, as_the_signal_fades_the_bias_falls_in_proportion);
    tcase_add_test(tests,
                   a_plain_limiter_lifts_the_noise_to_the_level_of_the_tone_and_this_does_not);
    tcase_add_test(tests,
                   behind_a_band_pass_filter_it_copies_make_and_break_that_a_plain_limiter_loses);
}
