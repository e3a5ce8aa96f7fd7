/*
 * A signal that is copied when fully told is also found with nothing told, or told slightly wrong.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/expect_copy.h"
#include "support/station.h"
#include "support/suite.h"

#define SENTENCE "PACK MY BOX 4096 WITH FIVE DOZEN 1837 LIQUOR JUGS"

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static test_station station_at(double mark_hz, double shift_hz, double baud)
{
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = mark_hz;
    station.signal.space_hz = mark_hz + shift_hz;
    station.signal.shift_hz = shift_hz;
    station.signal.baud = baud;
    return station;
}

START_TEST(flutter_is_found)
{
    dice rng = {1};
    const test_station station = test_station_preset(_i % 2 ? "wide" : "ham");
    radio_wave wave = test_station_send(&station, SENTENCE, &rng);
    hf_fade(&wave, 0.002, _i < 2 ? 30 : 40, &rng);
    recording audio = hf_receive(&wave, 15, &rng);
    expect_logged("flutter", logbook_keep(&audio, NULL, usual), SENTENCE,
                  errors_within(15, SENTENCE));
}
END_TEST

static const struct {
    const char *name;
    double mark_hz, shift_hz, baud;
} speeds[] = {
    {"narrow shift at half speed", 1062, 85, 22.7}, {"wide shift at half speed", 1062, 425, 22.7},
    {"85 Hz shift at half speed", 1062, 42.5, 25},  {"75 Bd at half speed", 1062, 85, 37.5},
    {"low tones at double speed", 2550, 340, 90.9}, {"between two standard speeds", 1500, 170, 66},
    {"far from any standard speed", 1500, 850, 200}};

START_TEST(any_speed_is_found)
{
    dice rng = {1};
    const test_station station =
        station_at(speeds[_i].mark_hz, speeds[_i].shift_hz, speeds[_i].baud);
    radio_wave wave = test_station_send(&station, SENTENCE, &rng);
    recording audio = hf_receive(&wave, 10, &rng);
    expect_logged(speeds[_i].name, logbook_keep(&audio, NULL, usual), SENTENCE, 0);
}
END_TEST

/* Some beginnings frame clearly at twice the speed. */
START_TEST(a_slow_signal_is_not_begun_at_twice_its_speed)
{
    char text[] = "? MK3QJ MOGKA M7SUU";
    text[0] = (char)('A' + _i);
    dice rng = {(uint64_t)_i};
    const test_station station = station_at(1062, 425, _i % 2 ? 22.7 : 25);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 10, &rng);
    expect_logged("half speed", logbook_keep(&audio, NULL, usual), text, 0);
}
END_TEST

/* The text begins in figures, and that shift must outlast the change to the true speed. */
START_TEST(a_rough_machine_copies_at_the_wrong_speed)
{
    static const char text[] = "1234567890123456789 " SENTENCE;
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    const rtty_signal told = station.signal;
    station.signal.baud = _i % 2 ? 41 : 50;
    station.jitter_s = 0.001;
    station.bias_units = _i / 2 % 2 ? 0.1 : -0.1;
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 20, &rng);
    expect_logged("the wrong speed", logbook_keep(&audio, &told, usual), text, 0);
}
END_TEST

START_TEST(another_shift_than_was_told_is_copied_on_its_own_tones)
{
    static const double shifts_hz[] = {85, 170, 850};
    dice rng = {1};
    test_station station = station_at(1400, shifts_hz[_i], 50);
    station.signal.code = RTTY_CODE_ITA2;
    rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(&told, "weather", NULL);
    radio_wave wave = test_station_send(&station, SENTENCE, &rng);
    recording audio = hf_receive(&wave, 20, &rng);
    logbook *log = logbook_keep(&audio, &told, usual);
    ck_assert_uint_gt(log->count, 0);
    for (const logbook_entry *each = log->entries; each < log->entries + log->count; each++) {
        ck_assert_double_eq_tol(each->signal.mark_hz, station.signal.mark_hz, 10);
        ck_assert_double_eq_tol(each->signal.space_hz, station.signal.space_hz, 10);
    }
    expect_logged("another shift", log, SENTENCE, 0);
}
END_TEST

/* The far modem's carrier has been on for some seconds, and the near one's beside it. */
START_TEST(a_modem_s_first_word_is_found)
{
    static const char text[] = "Welcome to the board. Name? ";
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("bell103");
    station.lead_s = 2 + 0.5 * _i;
    station.tail_s = 2;
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, _i % 2 ? 14 : 35, &rng);
    hf_add_carrier(&audio, 2225, -6);
    expect_logged("Bell 103", logbook_keep(&audio, NULL, usual), text, 0);
}
END_TEST

/* A modem's sidebands make many peaks, whose trials must not use up the time for its true pair. */
START_TEST(two_bursts_far_apart_are_both_copied)
{
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("bell103");
    station.lead_s = 2 + 0.3 * _i;
    station.tail_s = 5;
    radio_wave prompt = test_station_send(&station, "Welcome ", &rng);
    station.lead_s = 0;
    station.tail_s = 1;
    radio_wave rest = test_station_send(&station, "to the board, which is up again", &rng);
    radio_wave line = {0};
    hf_join(&line, &prompt, 0.5, 0);
    hf_join(&line, &rest, hf_seconds(&line), 0);
    recording audio = hf_receive(&line, 30, &rng);
    expect_logged("two bursts", logbook_keep(&audio, NULL, usual),
                  "Welcome to the board, which is up again", 0);
}
END_TEST

/* One modem answers, the caller's carrier joins it, and only then does either send. */
START_TEST(a_call_is_copied_from_its_greeting)
{
    static const char greeting[] = "Welcome to the board, which has been up for a week. Name? ";
    dice rng = {(uint64_t)_i};
    test_station caller = test_station_preset("bell103");
    test_station answerer = caller;
    answerer.signal.mark_hz = 2225;
    answerer.signal.space_hz = 2025;
    answerer.lead_s = 2.9;
    answerer.tail_s = 4;
    caller.lead_s = 7;
    radio_wave answer = test_station_send(&answerer, greeting, &rng);
    radio_wave call = test_station_send(&caller, "", &rng);
    radio_wave line = {0};
    hf_join(&line, &answer, 0.07 * _i, 0);
    hf_join(&line, &call, 0.07 * _i + 1.9, 5);
    recording audio = hf_receive(&line, 45, &rng);
    expect_logged("a call", logbook_keep(&audio, NULL, usual), greeting, 0);
}
END_TEST

/* A balloon sends a sentence slowly, and then others fast, while the operator turns the dial. */
START_TEST(a_fast_sender_is_not_taken_for_the_slow_one_before_it)
{
    static const char sentence[] = "$$KITE,8536,51.25,0.75,19.0,457*B2CC\n";
    dice rng = {(uint64_t)_i};
    radio_wave whole = {0};
    for (int n = 0; n < 4; n++) {
        test_station station = station_at(1920 + 35 * n, -370, n ? 300 : 50);
        station.signal.code = RTTY_CODE_ASCII7;
        station.signal.stop_units = 2;
        station.lead_s = station.tail_s = 0.25;
        radio_wave part = test_station_send(&station, sentence, &rng);
        hf_join(&whole, &part, n ? hf_seconds(&whole) : 0, 0);
    }
    recording audio = hf_receive(&whole, 20, &rng);
    char sent[4 * sizeof sentence];
    snprintf(sent, sizeof sent, "%s%s%s%s", sentence, sentence, sentence, sentence);
    expect_logged("two speeds", logbook_keep(&audio, NULL, usual), sent, 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fast_sender_is_not_taken_for_the_slow_one_before_it, 0, 2);
    tcase_add_loop_test(tests, flutter_is_found, 0, 4);
    tcase_add_loop_test(tests, any_speed_is_found, 0, COUNT_OF(speeds));
    tcase_add_loop_test(tests, a_slow_signal_is_not_begun_at_twice_its_speed, 20, 26);
    tcase_add_loop_test(tests, a_rough_machine_copies_at_the_wrong_speed, 0, 4);
    tcase_add_loop_test(tests, another_shift_than_was_told_is_copied_on_its_own_tones, 0, 3);
    tcase_add_loop_test(tests, a_modem_s_first_word_is_found, 0, 4);
    tcase_add_loop_test(tests, two_bursts_far_apart_are_both_copied, 0, 8);
    tcase_add_loop_test(tests, a_call_is_copied_from_its_greeting, 0, 8);
}
