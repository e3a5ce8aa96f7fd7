/* Stations that come and go on one frequency. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/contacts.h"
#include "support/expect_copy.h"
#include "support/suite.h"
#include "support/typist.h"

enum { RATE_HZ = 8000, MARK_HZ = 2125, LENGTH = 640 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static const struct {
    const char *name;
    band_conditions band;
    double ceiling_percent;
} contests[] = {
    {"strong stations", {{10, 30}, 30, .gap_s = {0.1, 1}}, 0.1},
    {"fading", {{-4, 20}, 30, {0.1, 1}, 0.001, .spread_hz = 0.5}, 2},
    {"weak and fading", {{-8, 6}, 30, {0.1, 1}, 0.001, .spread_hz = 0.5}, 5},
    {"faint", {{-10, -4}, 30, .gap_s = {0.1, 1}}, 3},
    {"up to 48 Hz off", {{0, 20}, 48, {0.1, 1}, 0.001, .spread_hz = 0.5}, 2},
    {"a 500 Hz filter and AGC", {{-4, 20}, 30, {0.1, 1}, 0.001, 0.5, 500, 0.15}, 3},
    {"a 250 Hz filter and AGC", {{-4, 20}, 15, {0.1, 1}, 0.001, 0.5, 250, 0.15}, 4},
    {"answers that overlap", {{5, 25}, 30, .gap_s = {-0.12, 0.1}}, 0.5},
};

START_TEST(a_contest_is_copied_within_its_ceiling)
{
    dice rng = {(uint64_t)_i + 1};
    const rtty_signal told = test_station_preset("ham").signal;
    contacts *run = contacts_make(&contests[_i].band, MARK_HZ, RATE_HZ, LENGTH, &rng);
    recording audio = contacts_receive(run, &contests[_i].band, &rng);
    expect_copy(contests[_i].name, &audio, &told, run->text,
                errors_within(contests[_i].ceiling_percent, run->text));
    contacts_free(run);
}
END_TEST

static test_station station_off_by(double offset_hz)
{
    test_station station = test_station_preset("ham");
    station.signal.mark_hz += offset_hz;
    station.signal.space_hz += offset_hz;
    station.lead_s = station.tail_s = 0.1;
    return station;
}

static void add_over(radio_wave *air, const test_station *station, shift_habit habit,
                     const char *text, double gap_s, double level_db, dice *rng)
{
    radio_wave wave = typist_send(station, habit, text, rng);
    hf_join(air, &wave, hf_seconds(air) + gap_s, level_db);
}

static const struct {
    const char *name;
    double offset_hz, level_db, stop_units;
    keying_kind keying;
} callers[] = {
    {"45 Hz higher", 45, 0, 1.5, KEYING_CONTINUOUS},
    {"45 Hz lower", -45, 0, 1.5, KEYING_CONTINUOUS},
    {"20 dB weaker", 10, -20, 1.5, KEYING_CONTINUOUS},
    {"20 dB stronger", -10, 20, 1.5, KEYING_CONTINUOUS},
    {"a stop of 1 unit", 0, 0, 1, KEYING_CONTINUOUS},
    {"a stop of 2 units", 0, 0, 2, KEYING_CONTINUOUS},
    {"two oscillators", 0, 0, 1.5, KEYING_TWO_OSCILLATORS},
    {"shaped keying", 20, 0, 1.42, KEYING_SHAPED},
};

/* No LTRS opens an over, so that the first character sent is one that prints. */
START_TEST(a_sender_who_answers_at_once_is_copied_from_its_first_character)
{
    dice rng = {1};
    const test_station runner = station_off_by(0);
    test_station caller = station_off_by(callers[_i].offset_hz);
    caller.signal.stop_units = callers[_i].stop_units;
    caller.keying = callers[_i].keying;
    radio_wave air = {0};
    add_over(&air, &runner, SENDER_RESTATES, "CQ TEST N0CALL N0CALL CQ ", 0.5, 0, &rng);
    add_over(&air, &caller, SENDER_RESTATES, "DL2XYZ DL2XYZ ", 0, callers[_i].level_db, &rng);
    add_over(&air, &runner, SENDER_RESTATES, "DL2XYZ 599 001 K", 0, 0, &rng);
    recording audio = hf_receive(&air, 25, &rng);
    expect_copy(callers[_i].name, &audio, &runner.signal,
                "CQ TEST N0CALL N0CALL CQ DL2XYZ DL2XYZ DL2XYZ 599 001 K", 0);
}
END_TEST

/* A strong answer is copied without the demodulator, whose measures of it are then missing. */
START_TEST(a_strong_answer_is_reported_on_its_own_tones)
{
    dice rng = {(uint64_t)_i};
    const test_station runner = station_off_by(0);
    const test_station caller = station_off_by(-35 + 23 * _i);
    radio_wave air = {0};
    add_over(&air, &runner, SENDER_RESTATES, "CQ TEST N0CALL N0CALL CQ ", 0.5, 0, &rng);
    add_over(&air, &caller, SENDER_RESTATES, "DE DL2XYZ DL2XYZ", 0.6, 0, &rng);
    recording audio = hf_receive(&air, 30, &rng);
    logbook *log = logbook_keep(&audio, &runner.signal, usual);
    const rtty_signal *last = &log->entries[log->count - 1].signal;
    ck_assert_double_eq_tol(last->mark_hz, caller.signal.mark_hz, 1);
    ck_assert_double_eq_tol(last->space_hz, caller.signal.space_hz, 1);
    free(log);
}
END_TEST

static void expect_part(radio_wave *air, bool told, const char *part, const char *name,
                        size_t expected, dice *rng)
{
    const rtty_signal ham = test_station_preset("ham").signal;
    recording audio = hf_receive(air, 15, rng);
    logbook *log = logbook_keep(&audio, told ? &ham : NULL, usual);
    char *copied = logbook_text(log, 0);
    size_t count = 0;
    for (const char *at = strstr(copied, part); at; at = strstr(at + 1, part))
        count++;
    ck_assert_msg(count == expected, "%s, %s: '%s' is copied %zu times of %zu: %s", name,
                  told ? "told" : "untold", part, count, expected, copied);
    free(copied);
    free(log);
}

static const struct {
    const char *name;
    double gap_s;
} gaps[] = {{"no gap", 0}, {"a short gap", 0.4}, {"a long gap", 3}};

START_TEST(a_new_sender_starts_in_letters)
{
    dice rng = {2};
    const test_station runner = station_off_by(0);
    const test_station caller = station_off_by(20);
    radio_wave air = {0};
    add_over(&air, &runner, SENDER_RESTATES, "<CQ DE N0CALL 599 001", 0.5, 0, &rng);
    add_over(&air, &caller, SENDER_RESTATES, "DL2XYZ K", gaps[_i / 2].gap_s, -6, &rng);
    expect_part(&air, _i % 2, "DL2XYZ K", gaps[_i / 2].name, 1, &rng);
}
END_TEST

/* To a printer that has learned not to unshift, OR after a figure group is 94. */
START_TEST(one_senders_unshift_habit_does_not_pass_to_another)
{
    enum { ROUNDS = 3 };
    dice rng = {3};
    const test_station odd = station_off_by(0);
    const test_station plain = station_off_by(12);
    radio_wave air = {0};
    for (int round = 0; round < ROUNDS; round++) {
        add_over(&air, &odd, SENDER_STAYS, "<599 12 34 TU 599 56 78 TU 90 12 K ", 0.5, 0, &rng);
        add_over(&air, &plain, SENDER_UNSHIFTS, "<599 OR OR K7XYZ ", 0.5, 0, &rng);
    }
    expect_part(&air, _i, "599 OR OR K7XYZ", "after a sender who never unshifts", ROUNDS, &rng);
}
END_TEST

START_TEST(a_strong_caller_with_a_wider_shift_loses_nothing)
{
    enum { ROUNDS = 6 };
    dice rng = {(uint64_t)_i};
    const test_station runner = station_off_by(0);
    test_station caller = station_off_by(-24 + 8 * _i);
    caller.signal.space_hz += 30;
    radio_wave air = {0};
    char text[ROUNDS * 40] = "";
    for (size_t round = 0, used = 0; round < ROUNDS; round++) {
        add_over(&air, &runner, SENDER_UNSHIFTS, " CQ TEST NOCALL CQ ", 0.7, 12, &rng);
        add_over(&air, &caller, SENDER_UNSHIFTS, " TTOO TEETH ", 0.7, 0, &rng);
        used += (size_t)snprintf(text + used, sizeof text - used, " CQ TEST NOCALL CQ TTOO TEETH");
    }
    recording audio = hf_receive(&air, 11, &rng);
    expect_copy("a shift of 200 Hz", &audio, &runner.signal, text, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_strong_caller_with_a_wider_shift_loses_nothing, 0, 6);
    tcase_add_loop_test(tests, a_contest_is_copied_within_its_ceiling, 0, COUNT_OF(contests));
    tcase_add_loop_test(tests, a_sender_who_answers_at_once_is_copied_from_its_first_character, 0,
                        COUNT_OF(callers));
    tcase_add_loop_test(tests, a_strong_answer_is_reported_on_its_own_tones, 0, 4);
    tcase_add_loop_test(tests, a_new_sender_starts_in_letters, 0, 2 * (int)COUNT_OF(gaps));
    tcase_add_loop_test(tests, one_senders_unshift_habit_does_not_pass_to_another, 0, 2);
}
