/* One Morse station through the whole receiver, on the paths and radios that spoil it. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "cw/timing.h"
#include "support/agc.h"
#include "support/calibration.h"
#include "support/expect_copy.h"
#include "support/morse_station.h"
#include "support/other_modes.h"
#include "support/station.h"
#include "support/suite.h"

#define OVER "CQ CQ DE N0CALL N0CALL THE RIG IS 100 W TO A DIPOLE K"
#define PITCH_HZ 700.0

static const rtty_signal morse = {.size = sizeof morse, .code = RTTY_CODE_MORSE};
static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
static key_log keyed;

static radio_wave send(const test_fist *hand, const char *text, dice *rng)
{
    keyed.count = 0;
    fist_send(hand, text, 1, &keyed, rng);
    return key_wave(&keyed, PITCH_HZ, 0);
}

static const struct {
    const char *name;
    test_fist hand;
    double snr_db, spread_hz, most_percent;
} paths[] = {
    {"25 wpm at -10 dB", {.wpm = 25}, -10, 0, 7},
    {"15 wpm at -12 dB", {.wpm = 15}, -12, 0, 8},
    {"5 wpm", {.wpm = 5}, -6, 0, 0},
    {"60 wpm", {.wpm = 60}, 10, 0, 1},
    {"Farnsworth", {.wpm = 18, .spacing = 3.1}, 0, 0, 2},
    {"slow fading", {.wpm = 24}, 10, 0.2, 3},
    {"fast fading", {.wpm = 24}, 10, 3, 3},
    {"weak and fading", {.wpm = 24}, 0, 1, 15},
    {"flutter", {.wpm = 20}, 12, 12, 14},
    {"a hand in fading", {.wpm = 16, .unsteadiness = 0.1}, 10, 1, 5},
};

START_TEST(errors_keep_under_their_ceiling)
{
    dice rng = {(uint64_t)_i + 1};
    char *text = random_traffic(paths[_i].hand.wpm < 10 ? 40 : 300, &rng);
    radio_wave wave = send(&paths[_i].hand, text, &rng);
    hf_fade(&wave, 0, paths[_i].spread_hz, &rng);
    recording audio = hf_receive(&wave, paths[_i].snr_db, &rng);
    expect_logged(paths[_i].name, logbook_keep(&audio, &morse, usual), text,
                  errors_within(paths[_i].most_percent, text));
    free(text);
}
END_TEST

/* The phase is new at each mark, and the pitch falls to its own in the first 20 ms. */
START_TEST(a_keyed_oscillator_may_chirp)
{
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 20}, OVER, &rng);
    double cycles = 0, down_s = 0;
    for (size_t i = 0; i < wave.count; i++) {
        const bool is_down = cabsf(wave.samples[i]) > 0;
        down_s = is_down ? down_s + 1 / wave.rate_hz : 0;
        cycles = is_down ? cycles + 30.0 * _i * exp(-down_s / 0.02) / wave.rate_hz
                         : dice_uniform(&rng, 0, 1);
        wave.samples[i] *= cexpf(I * (float)(TWO_PI * cycles));
    }
    recording audio = hf_receive(&wave, 0, &rng);
    expect_logged("chirp", logbook_keep(&audio, &morse, usual), OVER, 0);
}
END_TEST

START_TEST(drift_is_followed)
{
    dice rng = {1};
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 20}, OVER, 1, &keyed, &rng);
    radio_wave wave = key_wave(&keyed, PITCH_HZ, _i ? -8 : 2);
    recording audio = hf_receive(&wave, 0, &rng);
    expect_logged("drift", logbook_keep(&audio, &morse, usual), OVER, 0);
}
END_TEST

START_TEST(an_echo_is_not_read)
{
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 25}, OVER, &rng);
    radio_wave echo = send(&(test_fist){.wpm = 25}, OVER, &rng);
    hf_join(&wave, &echo, 0.06 + 0.0403 * _i, -12);
    recording audio = hf_receive(&wave, 20, &rng);
    expect_logged("an echo", logbook_keep(&audio, &morse, usual), OVER, 0);
}
END_TEST

START_TEST(noise_that_an_agc_lets_up_is_not_read)
{
    dice rng = {(uint64_t)_i + 1};
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 25}, "CQ DE N0CALL", 2, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 25}, "THIS IS", 1.1, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 25}, "TEST K", 2, &keyed, &rng);
    radio_wave wave = key_wave(&keyed, PITCH_HZ, 0);
    recording audio = hf_receive(&wave, 15, &rng);
    agc_apply(&audio, 0.2);
    expect_logged("AGC", logbook_keep(&audio, &morse, usual), "CQ DE N0CALL THIS IS TEST K", 0);
}
END_TEST

START_TEST(a_carrier_between_words_prints_nothing)
{
    dice rng = {1};
    const test_fist beacon = {.wpm = 12};
    keyed.count = 0;
    fist_send(&beacon, "N0CALL", 1, &keyed, &rng);
    const int64_t end_ns = keyed.at_ns[keyed.count - 1];
    log_key(&keyed, end_ns + NS_PER_S, true);
    log_key(&keyed, end_ns + 3 * NS_PER_S, false);
    fist_send(&beacon, "N0CALL", 1, &keyed, &rng);
    radio_wave wave = key_wave(&keyed, PITCH_HZ, 0);
    recording audio = hf_receive(&wave, 10, &rng);
    expect_logged("a beacon", logbook_keep(&audio, &morse, usual), "N0CALL N0CALL", 0);
}
END_TEST

/* A poor fist may be proved only after its first letters' audio has gone. */
START_TEST(letters_may_wait_longer_than_the_audio_is_kept)
{
    dice rng = {1};
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 20}, "IS", 1, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 20}, OVER, 30, &keyed, &rng);
    radio_wave wave = key_wave(&keyed, PITCH_HZ, 0);
    recording audio = hf_receive(&wave, -5, &rng);
    expect_logged("a long wait", logbook_keep(&audio, &morse, usual), "IS" OVER, 0);
}
END_TEST

START_TEST(one_clean_word_is_enough)
{
    static const char *const words[] = {"K", "TU", "TEST", "73"};
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 20}, words[_i], &rng);
    recording audio = hf_receive(&wave, 20, &rng);
    expect_logged(words[_i], logbook_keep(&audio, &morse, usual), words[_i], 0);
}
END_TEST

START_TEST(a_told_pitch_is_read_beside_its_own_side_tone)
{
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 10}, "W", &rng);
    radio_wave side_tone = key_wave(&keyed, 2.1 * PITCH_HZ, 0);
    hf_join(&wave, &side_tone, 0, 0);
    recording audio = hf_receive(&wave, 30, &rng);
    rtty_signal told = morse;
    told.mark_hz = PITCH_HZ;
    expect_logged("a side tone", logbook_keep(&audio, &told, usual), "W", 0);
}
END_TEST

START_TEST(a_word_may_be_sent_again_and_again)
{
    static const char *const texts[] = {"VVV VVV VVV VVV VVV VVV", "CQ CQ CQ CQ CQ CQ CQ CQ",
                                        "TEST TEST TEST TEST TEST TEST", "MO MO MO MO MO MO MO MO"};
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 20}, texts[_i / 2], &rng);
    recording audio = hf_receive(&wave, _i % 2 ? 0 : 20, &rng);
    expect_logged(texts[_i / 2], logbook_keep(&audio, &morse, usual), texts[_i / 2], 0);
}
END_TEST

/* With no word space to go by, slow dots are as likely fast dashes. */
START_TEST(a_told_speed_settles_what_is_ambiguous)
{
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 7}, "S", &rng);
    recording audio = hf_receive(&wave, 20, &rng);
    rtty_signal told = morse;
    told.baud = (_i ? 21 : 7) / UNIT_S_AT_1_WPM;
    expect_logged("a told speed", logbook_keep(&audio, &told, usual), _i ? "TTT" : "S", 0);
}
END_TEST

START_TEST(events_carry_the_pitch_speed_level_and_time)
{
    dice rng = {1};
    radio_wave wave = send(&(test_fist){.wpm = 24}, "PARIS PARIS", &rng);
    recording audio = hf_receive(&wave, 5, &rng);
    logbook *log = logbook_keep(&audio, &morse, usual);
    ck_assert_uint_eq(log->count, strlen("PARIS PARIS"));
    const logbook_entry *second = &log->entries[strlen("PARIS ")];
    ck_assert_uint_eq(second->code, 0x16); /* a 1, and then .--. */
    ck_assert_double_eq_tol(second->time_s, 1 + 50 * UNIT_S_AT_1_WPM / 24, 0.01);
    ck_assert_double_eq_tol(second->signal.mark_hz, PITCH_HZ, 1);
    ck_assert_double_eq_tol(second->signal.baud, 24 / UNIT_S_AT_1_WPM, 0.5);
    ck_assert_double_eq_tol(second->snr_db, 5, 1.5);
    ck_assert_double_lt(second->known_s - second->time_s, 3);
    free(log);
}
END_TEST

START_TEST(confidence_is_borne_out)
{
    calibration measured = {0};
    for (uint64_t seed = 1; seed <= 4; seed++) {
        dice rng = {seed};
        char *text = random_traffic(300, &rng);
        radio_wave wave = send(&(test_fist){.wpm = 25}, text, &rng);
        hf_fade(&wave, 0, seed % 2 ? 0 : 0.5, &rng);
        recording audio = hf_receive(&wave, seed % 2 ? -11 : -2, &rng);
        logbook *log = logbook_keep(&audio, &morse, usual);
        calibration_tally(&measured, log, (byte_string){text, strlen(text)});
        free(log);
        free(text);
    }
    /* The doubtful characters together, and then the rest. */
    confidence_bin halves[2] = {0};
    for (size_t n = 0; n < CONFIDENCE_BINS; n++) {
        confidence_bin *half = &halves[confidence_floors[n] > 0.8];
        half->characters += measured.bins[n].characters;
        half->confidence += measured.bins[n].confidence;
        half->right += measured.bins[n].right;
    }
    for (const confidence_bin *half = halves; half < halves + 2; half++) {
        ck_assert_double_gt(half->characters, 100);
        ck_assert_double_eq_tol(half->right / half->characters, half->confidence / half->characters,
                                half == halves ? 0.1 : 0.05);
    }
}
END_TEST

START_TEST(another_mode_prints_nothing)
{
    static const char *const names[] = {
        "slow-scan television", "facsimile",       "packet",
        "four tones",           "hopping whistle", "selective calls"};
    const size_t kind = other_mode_named(names[_i / 2]);
    dice rng = {(uint64_t)_i};
    recording audio = other_mode_record(kind, &rng);
    expect_logged(names[_i / 2], logbook_keep(&audio, &morse, usual), "", 0);
}
END_TEST

START_TEST(what_morse_lacks_is_refused)
{
    rtty_signal told = morse;
    rtty_receiver_config config = usual;
    told.mark_hz = PITCH_HZ;
    told.shift_hz = _i == 0 ? 170 : 0;
    told.baud = _i == 1 ? 100 : 0;
    config.demod = _i == 2 ? RTTY_DEMOD_CLASSIC : RTTY_DEMOD_SEQUENCE;
    config.only = _i == 3 ? RTTY_TONES_SPACE : RTTY_TONES_BOTH;
    static const char *const causes[] = {"one tone", "wpm", "classic", "one tone"};
    rtty_error error = {0};
    ck_assert_ptr_null(rtty_receiver_create(&told, &config, &error));
    ck_assert_msg(strstr(error.message, causes[_i]), "%s", error.message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, errors_keep_under_their_ceiling, 0, COUNT_OF(paths));
    tcase_add_loop_test(tests, a_keyed_oscillator_may_chirp, 0, 3);
    tcase_add_loop_test(tests, drift_is_followed, 0, 2);
    tcase_add_loop_test(tests, an_echo_is_not_read, 0, 3);
    tcase_add_loop_test(tests, noise_that_an_agc_lets_up_is_not_read, 0, 3);
    tcase_add_test(tests, a_carrier_between_words_prints_nothing);
    tcase_add_test(tests, letters_may_wait_longer_than_the_audio_is_kept);
    tcase_add_loop_test(tests, one_clean_word_is_enough, 0, 4);
    tcase_add_test(tests, a_told_pitch_is_read_beside_its_own_side_tone);
    tcase_add_loop_test(tests, a_word_may_be_sent_again_and_again, 0, 8);
    tcase_add_loop_test(tests, a_told_speed_settles_what_is_ambiguous, 0, 2);
    tcase_add_test(tests, events_carry_the_pitch_speed_level_and_time);
    tcase_add_test(tests, confidence_is_borne_out);
    tcase_add_loop_test(tests, another_mode_prints_nothing, 0, 12);
    tcase_add_loop_test(tests, what_morse_lacks_is_refused, 0, 4);
}
