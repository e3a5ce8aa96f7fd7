/* SITOR-B over real paths and through real faults, told and with nothing told. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/audio_faults.h"
#include "support/dial.h"
#include "support/expect_copy.h"
#include "support/morse_station.h"
#include "support/sitor_station.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, MARK_HZ = 1785, SPACE_HZ = 1615 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
static const sitor_station coast = {MARK_HZ, SPACE_HZ, 100, 0, 0, false};
static const rtty_signal told = {.size = sizeof(rtty_signal),
                                 .code = RTTY_CODE_SITOR_B,
                                 .mark_hz = MARK_HZ,
                                 .space_hz = SPACE_HZ};

/* This text has no shift, so each code that is lost costs one character. */
static const char gale[] = "GALE WARNING FOR ALL THE SOUTHERN SEA AREAS FROM NOON TODAY UNTIL "
                           "MIDNIGHT TOMORROW";

/* Receives the wave with noise before and after it. */
static recording receive(radio_wave *wave, double snr_db, dice *rng)
{
    recording audio = hf_noise(RATE_HZ, hf_seconds(wave) + 5, snr_db, rng);
    hf_add_wave(&audio, wave, 2.3, 0);
    return audio;
}

static const struct {
    const char *name;
    sitor_station station;
    double snr_db, delay_s, spread_hz, ceiling_percent;
} paths[] = {
    {"clear", {MARK_HZ, SPACE_HZ, 100, 0, 0, false}, 40, 0, 0, 0},
    {"phasing and alphas", {MARK_HZ, SPACE_HZ, 100, 3, 2, false}, 0, 0, 0, 0},
    {"the other sideband", {SPACE_HZ, MARK_HZ, 100, 0, 0, false}, -6, 0, 0, 0},
    {"-11 dB", {MARK_HZ, SPACE_HZ, 100, 0, 0, false}, -11, 0, 0, 3},
    {"a clock 0.3 % fast", {MARK_HZ, SPACE_HZ, 100.3, 0, 0, false}, -11, 0, 0, 3},
    {"a clock 0.3 % slow", {SPACE_HZ, MARK_HZ, 99.7, 0, 0, false}, -11, 0, 0, 3},
    {"40 Hz off", {MARK_HZ + 40, SPACE_HZ + 40, 100, 0, 0, false}, -9, 0, 0, 1},
    {"200 Hz shift", {MARK_HZ + 15, SPACE_HZ - 15, 100, 0, 0, false}, -8, 0, 0, 1},
    {"two oscillators", {MARK_HZ, SPACE_HZ, 100, 0, 0, true}, -8, 0, 0, 1},
    {"slow fading", {MARK_HZ, SPACE_HZ, 100, 0, 0, false}, 0, 0.001, 0.5, 2},
    {"quick fading", {MARK_HZ, SPACE_HZ, 100, 0, 0, false}, -4, 0.002, 1, 2},
    {"flutter", {MARK_HZ, SPACE_HZ, 100, 0, 0, false}, 5, 0.003, 10, 1},
};

START_TEST(it_copies_from_the_first_character_to_the_last)
{
    dice rng = {(uint64_t)_i};
    char *text = random_traffic(300, &rng);
    radio_wave wave = sitor_send(&paths[_i].station, text);
    if (paths[_i].spread_hz > 0)
        hf_fade(&wave, paths[_i].delay_s, paths[_i].spread_hz, &rng);
    recording audio = receive(&wave, paths[_i].snr_db, &rng);
    expect_copy(paths[_i].name, &audio, &told, text,
                errors_within(paths[_i].ceiling_percent, text));
    free(text);
}
END_TEST

START_TEST(it_follows_drift_and_a_turn_of_the_dial)
{
    dice rng = {(uint64_t)_i};
    char *text = random_traffic(200, &rng);
    radio_wave wave = sitor_send(&coast, text);
    if (_i == 0)
        dial_drift(&wave, 5, 40);
    else
        dial_turn(&wave, (const double[]){0, 25, -20}, 3, 9, 0);
    recording audio = receive(&wave, 0, &rng);
    expect_copy(_i ? "the dial" : "drift", &audio, &told, text, 2);
    free(text);
}
END_TEST

/* A whole unit lost leaves six bits in seven repeating, and a whole slot swaps DX and RX. */
START_TEST(it_locks_again_when_samples_are_lost)
{
    static const double lost_s[] = {0.004, 0.01, 0.07, 0.113};
    dice rng = {(uint64_t)_i};
    radio_wave wave = sitor_send(&coast, gale);
    recording audio = receive(&wave, 5, &rng);
    const size_t drops = audio_drop(&audio, 8.1, lost_s[_i]);
    expect_copy("lost samples", &audio, &told, gale, 4 * drops);
}
END_TEST

static void silence(radio_wave *wave, double from_s, double seconds)
{
    memset(wave->samples + lround(from_s * RATE_HZ), 0,
           (size_t)lround(seconds * RATE_HZ) * sizeof *wave->samples);
}

START_TEST(a_gap_shorter_than_the_repeat_loses_nothing)
{
    dice rng = {1};
    char *text = random_traffic(100, &rng);
    radio_wave wave = sitor_send(&coast, text);
    for (int gap = 1; gap < 5; gap++)
        silence(&wave, 3.03 * gap, 0.27);
    recording audio = receive(&wave, 5, &rng);
    expect_copy("short gaps", &audio, &told, text, 0);
    free(text);
}
END_TEST

START_TEST(each_character_lost_in_a_fade_is_a_star)
{
    dice rng = {(uint64_t)_i};
    radio_wave wave = sitor_send(&coast, gale);
    const double fade_s = 1 + _i;
    silence(&wave, 4.2, fade_s);
    recording audio = receive(&wave, 10, &rng);
    logbook *log = logbook_keep(&audio, &told, usual);
    char *copied = logbook_text(log, 0);
    size_t stars = 0;
    for (size_t i = 0; gale[i]; i++) {
        ck_assert_msg(copied[i] == gale[i] || copied[i] == '*', "copied '%s'", copied);
        stars += copied[i] == '*';
    }
    ck_assert_double_eq_tol((double)stars, (fade_s - 0.35) / 0.14, 1.5);
    free(copied);
    free(log);
}
END_TEST

/* One symbol over and over fits every alignment. */
START_TEST(a_long_rule_of_one_sign_keeps_the_lock)
{
    static const char signs[] = "-VO=";
    char text[160] = "A TABLE FOLLOWS\n";
    memset(text + strlen(text), signs[_i], 100);
    memcpy(text + strlen(text), "\nITS END", sizeof "\nITS END");
    dice rng = {(uint64_t)_i};
    radio_wave wave = sitor_send(&coast, text);
    recording audio = receive(&wave, -6, &rng);
    expect_copy("a rule", &audio, &told, text, 0);
}
END_TEST

START_TEST(it_copies_through_static_a_carrier_and_morse)
{
    static const char *const names[] = {"static", "a carrier", "Morse"};
    dice rng = {(uint64_t)_i};
    char *text = random_traffic(200, &rng);
    radio_wave wave = sitor_send(&coast, text);
    recording audio = receive(&wave, 0, &rng);
    if (_i == 0)
        hf_add_static(&audio, 5, 25, &rng);
    if (_i == 1)
        hf_add_carrier(&audio, MARK_HZ + 30, 3);
    if (_i == 2) {
        radio_wave morse = morse_traffic(&(test_fist){.wpm = 22}, SPACE_HZ - 20, 40, &rng);
        hf_add_wave(&audio, &morse, 0, 0);
    }
    expect_copy(names[_i], &audio, &told, text, errors_within(2, text));
    free(text);
}
END_TEST

START_TEST(start_stop_and_sitor_take_turns_on_one_frequency)
{
    dice rng = {1};
    test_station ship = test_station_preset("ham");
    ship.signal.mark_hz = MARK_HZ;
    ship.signal.space_hz = SPACE_HZ;
    const sitor_station shore = {MARK_HZ, SPACE_HZ, 100, 2.3, 2, false};
    radio_wave whole = {0};
    radio_wave part = test_station_send(&ship, "PSE SEND THE FORECAST K\n", &rng);
    hf_join(&whole, &part, 0, 0);
    part = sitor_send(&shore, "WIND SOUTHWEST 5 TO 7 RAIN LATER\n");
    hf_join(&whole, &part, hf_seconds(&whole) + 1, 0);
    part = test_station_send(&ship, "MANY THANKS AND GOOD WATCH\n", &rng);
    hf_join(&whole, &part, hf_seconds(&whole) + 1, 0);
    recording audio = receive(&whole, 5, &rng);
    expect_logged("turns", logbook_keep(&audio, NULL, usual),
                  "PSE SEND THE FORECAST K\nWIND SOUTHWEST 5 TO 7 RAIN LATER\n"
                  "MANY THANKS AND GOOD WATCH\n",
                  0);
}
END_TEST

START_TEST(two_broadcasts_are_copied_at_once_and_their_sidebands_are_not)
{
    dice rng = {1};
    const sitor_station other = {900, 1070, 100.1, 2, 2, false};
    char *texts[] = {random_traffic(80, &rng), random_traffic(80, &rng)};
    radio_wave wave = sitor_send(&coast, texts[0]);
    recording audio = receive(&wave, 35, &rng);
    wave = sitor_send(&other, texts[1]);
    hf_add_wave(&audio, &wave, 0.5, -15);
    rtty_receiver_config config = usual;
    config.all = true;
    logbook *log = logbook_keep(&audio, NULL, config);
    ck_assert_uint_eq(logbook_errors(log, texts[0], MARK_HZ), 0);
    ck_assert_uint_eq(logbook_errors(log, texts[1], other.mark_hz), 0);
    ck_assert_uint_eq(log->starts, 2);
    free(log);
    free(texts[0]);
    free(texts[1]);
}
END_TEST

START_TEST(it_measures_the_signal)
{
    dice rng = {1};
    const sitor_station station = {SPACE_HZ + 12, MARK_HZ + 12, 100.2, 0, 0, false};
    char *text = random_traffic(100, &rng);
    radio_wave wave = sitor_send(&station, text);
    const double snr_db = _i ? 10 : -5;
    recording audio = receive(&wave, snr_db, &rng);
    logbook *log = logbook_keep(&audio, NULL, usual);
    ck_assert_uint_gt(log->count, 100);
    const logbook_entry *entry = &log->entries[90];
    ck_assert_int_eq(entry->signal.code, RTTY_CODE_SITOR_B);
    ck_assert_double_eq_tol(entry->signal.mark_hz, station.mark_hz, 2);
    ck_assert_double_eq_tol(entry->signal.space_hz, station.space_hz, 2);
    ck_assert_double_eq_tol(entry->signal.baud, station.baud, 0.03);
    ck_assert_double_eq_tol(entry->snr_db, snr_db, 2);
    ck_assert_double_eq_tol(entry->time_s, 2.3 + 90 * 14 / station.baud, 0.003);
    ck_assert_double_lt(entry->known_s - entry->time_s, 0.8);
    free(log);
    free(text);
}
END_TEST

/* At 100 Bd with a stop of one unit, Y, P, W, U and F are slots. A cycle of them repeats, too. */
static const struct {
    double baud, stop_units;
    const char *cycle;
} others[] = {{100, 1, NULL}, {100, 1.5, NULL}, {50, 1, NULL},    {45.45, 1.5, NULL},
              {100, 1, "Y"},  {100, 1, "RY"},   {100, 1, "YPWUF"}};

START_TEST(nothing_else_is_taken_for_it)
{
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = MARK_HZ;
    station.signal.space_hz = SPACE_HZ;
    station.signal.baud = others[_i].baud;
    station.signal.stop_units = others[_i].stop_units;
    char *text = random_traffic(150, &rng);
    for (size_t i = 0; others[_i].cycle && text[i]; i++)
        text[i] = others[_i].cycle[i % strlen(others[_i].cycle)];
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = receive(&wave, 10, &rng);
    expect_logged("start-stop", logbook_keep(&audio, &told, usual), "", 0);
    free(text);
}
END_TEST

START_TEST(a_raised_squelch_shuts_out_a_weak_broadcast)
{
    dice rng = {1};
    static const char text[] = "NO MESSAGES ON HAND AT THIS TIME";
    radio_wave wave = sitor_send(&coast, text);
    recording audio = receive(&wave, _i ? 10 : -7, &rng);
    rtty_receiver_config config = usual;
    config.squelch = 6;
    expect_logged("squelch", logbook_keep(&audio, &told, config), _i ? text : "", 0);
}
END_TEST

START_TEST(two_antennas_fill_each_other_s_fades)
{
    dice rng = {1};
    char *text = random_traffic(100, &rng);
    recording sides[2];
    for (int side = 0; side < 2; side++) {
        radio_wave wave = sitor_send(&coast, text);
        silence(&wave, 5 + 4 * side, 1.5);
        sides[side] = receive(&wave, 0, &rng);
    }
    recording audio = hf_interleave(&sides[0], &sides[1]);
    rtty_receiver_config config = usual;
    config.channels = 2;
    config.diversity = true;
    expect_logged("diversity", logbook_keep(&audio, &told, config), text, 0);
    free(text);
}
END_TEST

/* One time in a hundred, the lock takes in a pair of the noise before the phasing. */
START_TEST(the_noise_before_a_broadcast_prints_no_star)
{
    const sitor_station phasing = {MARK_HZ, SPACE_HZ, 100, .phasing_s = 1.5};
    for (uint64_t seed = 0; seed < 200; seed++) {
        dice rng = {seed};
        radio_wave wave = sitor_send(&phasing, "");
        recording audio = hf_noise(RATE_HZ, 2, 40, &rng);
        hf_add_wave(&audio, &wave, 0.7, 0);
        rtty_signal fully = told;
        fully.baud = 100;
        expect_logged("phasing", logbook_keep(&audio, &fully, usual), "", 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_noise_before_a_broadcast_prints_no_star);
    tcase_add_loop_test(tests, it_copies_from_the_first_character_to_the_last, 0, COUNT_OF(paths));
    tcase_add_loop_test(tests, it_follows_drift_and_a_turn_of_the_dial, 0, 2);
    tcase_add_loop_test(tests, it_locks_again_when_samples_are_lost, 0, 4);
    tcase_add_test(tests, a_gap_shorter_than_the_repeat_loses_nothing);
    tcase_add_loop_test(tests, each_character_lost_in_a_fade_is_a_star, 0, 3);
    tcase_add_loop_test(tests, a_long_rule_of_one_sign_keeps_the_lock, 0, 4);
    tcase_add_loop_test(tests, it_copies_through_static_a_carrier_and_morse, 0, 3);
    tcase_add_test(tests, start_stop_and_sitor_take_turns_on_one_frequency);
    tcase_add_test(tests, two_broadcasts_are_copied_at_once_and_their_sidebands_are_not);
    tcase_add_loop_test(tests, it_measures_the_signal, 0, 2);
    tcase_add_loop_test(tests, nothing_else_is_taken_for_it, 0, COUNT_OF(others));
    tcase_add_loop_test(tests, a_raised_squelch_shuts_out_a_weak_broadcast, 0, 2);
    tcase_add_test(tests, two_antennas_fill_each_other_s_fades);
}
