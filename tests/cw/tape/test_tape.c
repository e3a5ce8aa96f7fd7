#include <stdlib.h>

#include "base/numbers.h"
#include "cw/timing.h"
#include "rtty/morse.h"
#include "support/morse_station.h"
#include "support/scorer.h"
#include "support/station.h"
#include "support/suite.h"

static key_log sent, heard;
static char text[MAX_TEXT];

/* The SNR is in 3 kHz, while the key is down. */
static const struct {
    const char *name;
    test_fist hand;
    double snr_db, spread_hz, drift_hz_per_s, crashes_per_s;
    double most_percent;
} paths[] = {
    {"10 wpm", {.wpm = 10}, 0, .most_percent = 1},
    {"25 wpm", {.wpm = 25}, 0, .most_percent = 1},
    {"40 wpm", {.wpm = 40}, 0, .most_percent = 1},
    {"70 wpm", {.wpm = 70}, 10, .most_percent = 1},
    {"weak", {.wpm = 20}, -6, .most_percent = 4},
    {"by hand", {.wpm = 16, .weight_units = 0.2, .unsteadiness = 0.12}, 0, .most_percent = 3},
    {"slow fading", {.wpm = 20}, 15, .spread_hz = 0.2, .most_percent = 5},
    {"quick fading", {.wpm = 25}, 20, .spread_hz = 1, .most_percent = 10},
    {"drifting", {.wpm = 20}, 0, .drift_hz_per_s = 5, .most_percent = 1},
    {"static", {.wpm = 20}, 3, .crashes_per_s = 3, .most_percent = 2},
};

static double errors_in(recording *audio, const char *expected)
{
    tape_audio(audio, 1000, &heard);
    read_keying(&heard, text);
    free(audio->samples);
    return error_percent(expected, text);
}

START_TEST(each_path_is_copied)
{
    dice rng = {(uint64_t)_i + 1};
    char *traffic = random_traffic(120, &rng);
    sent.count = 0;
    fist_send(&paths[_i].hand, traffic, 1, &sent, &rng);
    radio_wave wave = key_wave(&sent, dice_uniform(&rng, 300, 2500), paths[_i].drift_hz_per_s);
    if (paths[_i].spread_hz > 0)
        hf_fade(&wave, 0.001, paths[_i].spread_hz, &rng);
    recording audio = hf_receive(&wave, paths[_i].snr_db, &rng);
    if (paths[_i].crashes_per_s > 0)
        hf_add_static(&audio, paths[_i].crashes_per_s, 25, &rng);
    const double percent = errors_in(&audio, traffic);
    ck_assert_msg(percent <= paths[_i].most_percent, "%s: %.1f %%: %s", paths[_i].name, percent,
                  text);
    free(traffic);
}
END_TEST

static const char call[] = "CQ CQ DE N0CALL N0CALL PSE K";

static recording send_call(test_fist hand, double snr_db, dice *rng)
{
    sent.count = 0;
    fist_send(&hand, call, 0.3, &sent, rng);
    radio_wave wave = key_wave(&sent, 640, 0);
    return hf_receive(&wave, snr_db, rng);
}

START_TEST(the_fist_comes_out_as_it_went_in)
{
    const recording audio = send_call((test_fist){.wpm = 18, .ratio = 4, .unsteadiness = 0.2},
                                      _i ? INFINITY : 15, &(dice){1});
    tape_audio(&audio, 1000, &heard);
    ck_assert_uint_eq(heard.count, sent.count);
    double weight_ms = 0;
    for (size_t i = 0; i < sent.count; i++) {
        const double late_ms = (double)(heard.at_ns[i] - sent.at_ns[i]) / NS_PER_MS;
        ck_assert_double_le(fabs(late_ms), 4);
        weight_ms += (i % 2 ? 2 : -2) * late_ms / (double)sent.count;
    }
    ck_assert_double_le(fabs(weight_ms), 2);
    free(audio.samples);
}
END_TEST

static const double rates_hz[] = {4000, 11025, 12289, 22050, 44100, 48000, 192000};

/* Decimation would fold the stronger station on to the pitch of the other, were it not filtered. */
START_TEST(every_rate_gives_the_same_keying)
{
    const double rate_hz = rates_hz[_i];
    const double alias_hz = rate_hz < 22050 ? 0 : rate_hz / floor(rate_hz / 11025) - 640;
    sent.count = 0;
    fist_send(&(test_fist){.wpm = 30}, "CQ TEST", 0.3, &sent, &(dice){1});
    const recording audio = hf_noise(rate_hz, 4, 20, &(dice){1});
    for (size_t i = 0, edge = 0; i < audio.count; i++) {
        const double time_s = (double)i / rate_hz;
        edge += edge < sent.count && seconds_to_ns(time_s) >= sent.at_ns[edge];
        const double amplitude = edge % 2 ? HF_AMPLITUDE : 3 * HF_AMPLITUDE;
        audio.samples[i] += (float)(amplitude * sin(TWO_PI * (edge % 2 ? 640 : alias_hz) * time_s));
    }
    tape_audio(&audio, 777, &heard);
    ck_assert_uint_eq(heard.count, sent.count);
    for (size_t i = 0; i < sent.count; i++)
        ck_assert_int_le(llabs(heard.at_ns[i] - sent.at_ns[i]), 2 * NS_PER_MS);
    free(audio.samples);
}
END_TEST

START_TEST(a_stronger_carrier_and_a_weaker_station_are_ignored)
{
    dice rng = {1};
    recording audio = send_call((test_fist){.wpm = 20}, 10, &rng);
    hf_add_carrier(&audio, 1000, 20);
    heard.count = 0;
    fist_send(&(test_fist){.wpm = 28}, "TEST N1CALL TEST N1CALL TEST", 1, &heard, &rng);
    radio_wave other = key_wave(&heard, 480, 0);
    hf_add_wave(&audio, &other, 0, -4);
    ck_assert_msg(errors_in(&audio, call) == 0, "%s", text);
}
END_TEST

START_TEST(a_weaker_station_may_answer_on_another_pitch)
{
    dice rng = {1};
    sent.count = heard.count = 0;
    fist_send(&(test_fist){.wpm = 25}, "CQ N0CALL K", 0.5, &sent, &rng);
    fist_send(&(test_fist){.wpm = 18}, "DE N1CALL", ns_to_seconds(sent.at_ns[sent.count - 1]) + 1.2,
              &heard, &rng);
    radio_wave first = key_wave(&sent, 600, 0);
    radio_wave second = key_wave(&heard, 850, 0);
    recording audio = hf_receive(&second, 3, &rng);
    hf_add_wave(&audio, &first, 0, 25);
    ck_assert_msg(errors_in(&audio, "CQ N0CALL K DE N1CALL") == 0, "%s", text);
}
END_TEST

/* Two resonators in turn, each as wide as given. */
static void filter(recording *audio, double width_hz)
{
    const double radius = exp(-M_PI * width_hz / audio->rate_hz);
    const double turn = 2 * radius * cos(TWO_PI * 700 / audio->rate_hz);
    float *x = audio->samples;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 2; i < audio->count; i++)
            x[i] = (float)((1 - radius) * x[i] + turn * x[i - 1] - radius * radius * x[i - 2]);
}

START_TEST(noise_keys_nothing)
{
    dice rng = {(uint64_t)_i + 1};
    recording audio = hf_noise(8000, 120, 0, &rng);
    if (_i == 1)
        hf_add_static(&audio, 3, 25, &rng);
    if (_i == 2)
        hf_add_carrier(&audio, 700, 10);
    if (_i == 3 || _i == 4)
        filter(&audio, _i == 3 ? 500 : 150);
    for (size_t i = 0; _i == 5 && i < audio.count; i++) /* a squelch that opens and closes */
        audio.samples[i] = i / 5000 % 3 ? 0 : audio.samples[i];
    for (size_t i = 0; _i == 6 && i < audio.count; i += 999)
        audio.samples[i] = i % 2 ? NAN : -INFINITY;
    tape_audio(&audio, 1000, &heard);
    ck_assert_uint_eq(heard.count, 0);
    free(audio.samples);
}
END_TEST

START_TEST(block_size_changes_nothing)
{
    const recording audio = send_call((test_fist){.wpm = 20}, -6, &(dice){1});
    tape_audio(&audio, 1, &heard);
    tape_audio(&audio, audio.count, &sent);
    ck_assert_uint_gt(heard.count, 100);
    ck_assert_uint_eq(heard.count, sent.count);
    ck_assert_mem_eq(heard.at_ns, sent.at_ns, sent.count * sizeof *sent.at_ns);
    free(audio.samples);
}
END_TEST

START_TEST(keying_is_never_later_than_promised_and_the_pitch_is_found)
{
    const recording audio = send_call((test_fist){.wpm = 8}, -10, &(dice){1});
    rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
    config.rate_hz = audio.rate_hz;
    config.on_key = log_key;
    config.context = &heard;
    heard.count = 0;
    rtty_tape *tape = rtty_tape_create(&config, NULL);
    int64_t latest_ns = 0;
    for (size_t i = 0, seen = 0; i < audio.count; i++) {
        rtty_tape_push(tape, audio.samples + i, 1);
        for (; seen < heard.count; seen++)
            latest_ns =
                later(latest_ns, seconds_to_ns((double)i / audio.rate_hz) - heard.at_ns[seen]);
    }
    ck_assert_uint_gt(heard.count, 100);
    ck_assert_int_le(latest_ns, RTTY_TAPE_DELAY_MS * NS_PER_MS);
    ck_assert_double_eq_tol(rtty_tape_pitch_hz(tape), 640, 15);
    rtty_tape_destroy(tape);
    free(audio.samples);
}
END_TEST

START_TEST(the_rounding_of_a_tone_at_another_pitch_keys_nothing)
{
    recording audio = send_call((test_fist){.wpm = 10}, INFINITY, &(dice){1});
    for (size_t i = 0; i < audio.count; i++)
        audio.samples[i] = roundf(audio.samples[i] * 32768) / 32768;
    heard.count = 0;
    for (int pitch_hz = 1200; pitch_hz <= 3000; pitch_hz += 40) {
        rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
        config.rate_hz = audio.rate_hz;
        config.pitch_hz = pitch_hz;
        config.on_key = log_key;
        config.context = &heard;
        rtty_tape *tape = rtty_tape_create(&config, NULL);
        rtty_tape_push(tape, audio.samples, audio.count);
        rtty_tape_finish(tape);
        rtty_tape_destroy(tape);
        ck_assert_msg(heard.count == 0, "keyed at %d Hz", pitch_hz);
    }
    free(audio.samples);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_path_is_copied, 0, COUNT_OF(paths));
    tcase_add_loop_test(tests, the_fist_comes_out_as_it_went_in, 0, 2);
    tcase_add_loop_test(tests, every_rate_gives_the_same_keying, 0, COUNT_OF(rates_hz));
    tcase_add_test(tests, a_stronger_carrier_and_a_weaker_station_are_ignored);
    tcase_add_test(tests, a_weaker_station_may_answer_on_another_pitch);
    tcase_add_loop_test(tests, noise_keys_nothing, 0, 7);
    tcase_add_test(tests, the_rounding_of_a_tone_at_another_pitch_keys_nothing);
    tcase_add_test(tests, block_size_changes_nothing);
    tcase_add_test(tests, keying_is_never_later_than_promised_and_the_pitch_is_found);
}
