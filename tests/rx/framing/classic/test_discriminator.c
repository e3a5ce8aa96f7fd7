/* What ARTS Bulletin 24 says of the Type 20's receiving converter. */
#include <stdlib.h>

#include "base/numbers.h"
#include "rx/framing/classic/discriminator.h"
#include "support/copy.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, STEP = 20, STEPS = 400 };
enum { CENTRE_HZ = 975, MARK_HZ = CENTRE_HZ - 35, SPACE_HZ = CENTRE_HZ + 35 };

typedef struct {
    double hz, amplitude;
} tone;

/* The diodes' voltages, as a meter would average them once the circuits have settled. */
static tone_levels read_meter(tone first, tone second)
{
    const pace timing = pace_for(RATE_HZ, 50);
    discriminator stage;
    discriminator_start(&stage, &timing,
                        (const double[]){[MARK_TONE] = MARK_HZ, [SPACE_TONE] = SPACE_HZ});
    tone_levels mean = {{0}};
    for (int step = -STEPS; step < STEPS; step++) {
        float in[STEP];
        for (int i = 0; i < STEP; i++) {
            const double angle = TWO_PI * (step * STEP + i) / RATE_HZ;
            in[i] = (float)(first.amplitude * sin(angle * first.hz) +
                            second.amplitude * sin(angle * second.hz));
        }
        discriminator_step(&stage, in);
        for (int diode = 0; step >= 0 && diode < TONES; diode++)
            mean.of[diode] += stage.diode_volts.of[diode] / STEPS;
    }
    return mean;
}

static double output_volts(tone first, tone second)
{
    const tone_levels diodes = read_meter(first, second);
    return diodes.of[MARK_TONE] - diodes.of[SPACE_TONE];
}

START_TEST(the_voltages_are_the_articles_at_any_signal_level)
{
    const double amplitude = db_to_amplitude(-30 * _i);
    const tone none = {0};
    const tone_levels centred = read_meter((tone){CENTRE_HZ, amplitude}, none);
    ck_assert_double_eq_tol(centred.of[MARK_TONE], 90, 0.5);
    ck_assert_double_eq_tol(centred.of[SPACE_TONE], 90, 0.5);
    ck_assert_double_eq_tol(output_volts((tone){MARK_HZ, amplitude}, none), 50, 2);
    ck_assert_double_eq_tol(output_volts((tone){SPACE_HZ, amplitude}, none), -50, 2);
}
END_TEST

/* Without the limiter, an edge of 3 dB would leave less than a third of the output. */
START_TEST(the_stronger_of_two_tones_dominates_the_output)
{
    const double weaker = db_to_amplitude(-3);
    ck_assert_double_gt(output_volts((tone){MARK_HZ, 1}, (tone){SPACE_HZ, weaker}), 30);
    ck_assert_double_lt(output_volts((tone){MARK_HZ, weaker}, (tone){SPACE_HZ, 1}), -30);
}
END_TEST

static void expect_discriminated(recording *audio, const rtty_signal *told, char *sent)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.demod = RTTY_DEMOD_CLASSIC;
    config.detector = RTTY_DETECTOR_DISCRIMINATOR;
    char *copied = copy_recording(audio, told, config);
    ck_assert_msg(error_percent(sent, copied) <= 1, "copied %s", copied);
    free(copied);
    free(audio->samples);
    free(sent);
}

START_TEST(a_channel_is_copied_between_two_busy_neighbours)
{
    static const char *const neighbours[] = {"type20:4", "type20:6"};
    dice rng = {3};
    const test_station wanted = test_station_preset("type20:5");
    char *text = random_traffic(300, &rng);
    radio_wave wave = test_station_send(&wanted, text, &rng);
    recording audio = hf_receive(&wave, 20, &rng);
    for (size_t i = 0; i < COUNT_OF(neighbours); i++) {
        const test_station neighbour = test_station_preset(neighbours[i]);
        char *other = random_traffic(400, &rng);
        wave = test_station_send(&neighbour, other, &rng);
        hf_add_wave(&audio, &wave, dice_uniform(&rng, 0, 0.1), 0);
        free(other);
    }
    expect_discriminated(&audio, &wanted.signal, text);
}
END_TEST

static const char *const presets[] = {"type20:1", "wide", "ham75", "tdd", "bell103"};

/*
 * Each signal is 15 Hz off and is followed by noise, to test the AFC and the squelch, which use the
 * filters beside the discriminator.
 */
START_TEST(it_is_adapted_to_other_shifts_and_keeps_the_afc_and_the_squelch)
{
    dice rng = {4};
    test_station station = test_station_preset(presets[_i]);
    const rtty_signal told = station.signal;
    station.signal.mark_hz += 15;
    station.signal.space_hz += 15;
    char *text = random_traffic(300, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_noise(station.rate_hz, hf_seconds(&wave) + 20, 15, &rng);
    hf_add_wave(&audio, &wave, 5, 0);
    expect_discriminated(&audio, &told, text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_voltages_are_the_articles_at_any_signal_level, 0, 3);
    tcase_add_test(tests, the_stronger_of_two_tones_dominates_the_output);
    tcase_add_test(tests, a_channel_is_copied_between_two_busy_neighbours);
    tcase_add_loop_test(tests, it_is_adapted_to_other_shifts_and_keeps_the_afc_and_the_squelch, 0,
                        COUNT_OF(presets));
}
