#include <stdlib.h>

#include "base/numbers.h"
#include "cw/timing.h"
#include "measure/analyser.h"
#include "support/morse_station.h"
#include "support/station.h"
#include "support/suite.h"

static key_log keyed;

/* Frees the audio. */
static stretch morse_in(recording audio)
{
    const rtty_signal nothing = RTTY_SIGNAL_DEFAULTS;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio.rate_hz;
    analyser *analysis = analyser_create(&nothing, &config, EVERY_SIGNAL, NULL);
    ck_assert_ptr_nonnull(analysis);
    analyser_push(analysis, audio.samples, audio.count);
    analyser_finish(analysis);
    const stretch morse = analyser_findings(analysis)->morse;
    analyser_destroy(analysis);
    free(audio.samples);
    return morse;
}

/* Keys one clean tone, so that only the timing can show whether it is Morse. */
static bool is_taken_for_morse(const key_log *log)
{
    radio_wave wave = key_wave(log, 700, 0);
    return morse_in(hf_receive(&wave, 10, &(dice){1})).wpm > 0;
}

static const test_fist hands[] = {
    {.wpm = 8},
    {.wpm = 50},
    {.wpm = 18, .spacing = 3},
    {.wpm = 15, .weight_units = 0.3, .unsteadiness = 0.12},
    {.wpm = 25, .ratio = 4, .unsteadiness = 0.12, .dash_gap = 1.6, .key = BUG_KEY},
};

START_TEST(morse_is_named_with_its_speed_and_pitch)
{
    dice rng = {(uint64_t)_i + 1};
    const double pitch_hz = dice_uniform(&rng, 300, 2500);
    keyed.count = 0;
    fist_send(&hands[_i], "CQ CQ DE N0CALL N0CALL PSE K", 3, &keyed, &rng);
    radio_wave wave = key_wave(&keyed, pitch_hz, 0);
    const stretch morse = morse_in(hf_receive(&wave, 3, &rng));
    ck_assert_double_eq_tol(morse.wpm, hands[_i].wpm, 0.08 * hands[_i].wpm);
    ck_assert_double_eq_tol(morse.signal.mark_hz, pitch_hz, 3);
    ck_assert_double_eq_tol(morse.from_s, 4, 2);
    ck_assert_double_eq_tol(morse.to_s, ns_to_seconds(keyed.at_ns[keyed.count - 1]), 0.1);
}
END_TEST

START_TEST(a_teleprinter_is_not_morse)
{
    static const char *const presets[] = {"ham", "wide", "weather", "tdd"};
    dice rng = {(uint64_t)_i + 1};
    test_station station = test_station_preset(presets[_i % 4]);
    station.keying = _i == 4 ? KEYING_MARK_ONLY : KEYING_CONTINUOUS;
    char *text = random_traffic(150, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    ck_assert_double_eq(morse_in(hf_receive(&wave, _i % 2 ? 0 : 20, &rng)).wpm, 0);
    free(text);
}
END_TEST

START_TEST(noise_and_a_fading_carrier_are_not_morse)
{
    dice rng = {(uint64_t)_i + 1};
    recording audio = hf_noise(8000, 60, 20, &rng);
    keyed = (key_log){{0, 60 * NS_PER_S}, 2};
    if (_i == 0) {
        hf_add_static(&audio, 3, 25, &rng);
    } else {
        radio_wave wave = key_wave(&keyed, 800, 0);
        hf_fade(&wave, 0.001, pow(4, _i - 2), &rng);
        hf_add_wave(&audio, &wave, 0, 0);
    }
    ck_assert_double_eq(morse_in(audio).wpm, 0);
}
END_TEST

/* The lower tone has the very timing of Morse, as one tone of SSTV or of ALE may have by chance. */
START_TEST(a_transmitter_that_moves_to_other_tones_is_not_morse)
{
    dice rng = {(uint64_t)_i + 1};
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 20}, "CQ CQ DE N0CALL N0CALL PSE K", 1, &keyed, &rng);
    recording audio = hf_noise(8000, ns_to_seconds(keyed.at_ns[keyed.count - 1]), 10.0 * _i, &rng);
    double phase = 0;
    double tone_hz = 1500;
    for (size_t i = 0, edge = 0; i < audio.count; i++) {
        if (edge < keyed.count && (double)i / audio.rate_hz >= ns_to_seconds(keyed.at_ns[edge]))
            tone_hz = edge++ % 2 ? dice_uniform(&rng, 1300, 2500) : 900;
        phase += 2 * M_PI * tone_hz / audio.rate_hz;
        audio.samples[i] += (float)(HF_AMPLITUDE * sin(phase));
    }
    ck_assert_double_eq(morse_in(audio).wpm, 0);
}
END_TEST

/* The path lifts one tone far over the others for a second or so, and that one seems keyed. */
START_TEST(eight_tones_that_fade_apart_are_not_morse)
{
    enum { RATE_HZ = 8000, SYMBOL_SAMPLES = 64, SAMPLES = 30 * RATE_HZ };
    dice rng = {(uint64_t)_i + 1};
    radio_wave wave = {malloc(SAMPLES * sizeof *wave.samples), SAMPLES, RATE_HZ};
    double phase = 0;
    double tone_hz = 0;
    for (size_t i = 0; i < wave.count; i++) {
        if (i % SYMBOL_SAMPLES == 0)
            tone_hz = 750 + 250.0 * dice_below(&rng, 8);
        phase += 2 * M_PI * tone_hz / RATE_HZ;
        wave.samples[i] = (float complex)cexp(I * phase);
    }
    hf_fade(&wave, 0.002, 0.5, &rng);
    ck_assert_double_eq(morse_in(hf_receive(&wave, 5.0 * (_i + 1), &rng)).wpm, 0);
}
END_TEST

START_TEST(random_bits_are_not_morse)
{
    static const double bauds[] = {10, 25, 45.45, 50, 62, 75};
    dice rng = {(uint64_t)_i + 1};
    keyed.count = 0;
    for (int bit = 0; keyed.count < 600; bit++)
        if (dice_below(&rng, 2))
            log_key(&keyed, seconds_to_ns(bit / bauds[_i]), keyed.count % 2 == 0);
    ck_assert(!is_taken_for_morse(&keyed));
}
END_TEST

START_TEST(a_short_pattern_that_repeats_is_not_morse)
{
    static const struct {
        int lengths_ms[4];
    } patterns[] = {{{100, 900, 100, 900}}, {{210, 240, 210, 240}}, {{60, 60, 60, 60}}};
    keyed.count = 0;
    for (int64_t now_ms = 0; keyed.count < 200;) {
        log_key(&keyed, now_ms * NS_PER_MS, keyed.count % 2 == 0);
        now_ms += patterns[_i].lengths_ms[keyed.count % 4];
    }
    ck_assert(!is_taken_for_morse(&keyed));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, morse_is_named_with_its_speed_and_pitch, 0, COUNT_OF(hands));
    tcase_add_loop_test(tests, a_teleprinter_is_not_morse, 0, 5);
    tcase_add_loop_test(tests, noise_and_a_fading_carrier_are_not_morse, 0, 5);
    tcase_add_loop_test(tests, a_transmitter_that_moves_to_other_tones_is_not_morse, 0, 3);
    tcase_add_loop_test(tests, eight_tones_that_fade_apart_are_not_morse, 0, 4);
    tcase_add_loop_test(tests, random_bits_are_not_morse, 0, 6);
    tcase_add_loop_test(tests, a_short_pattern_that_repeats_is_not_morse, 0, 3);
}
