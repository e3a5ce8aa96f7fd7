/* The receiver when it is told nothing. */
#include <stdlib.h>

#include "base/numbers.h"
#include "support/agc.h"
#include "support/band_pass.h"
#include "support/logbook.h"
#include "support/speech.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static test_station station_at(double mark_hz, double space_hz, double baud)
{
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = mark_hz;
    station.signal.space_hz = space_hz;
    station.signal.baud = baud;
    return station;
}

static logbook *find(const test_station *station, const char *text, double snr_db, dice *rng)
{
    radio_wave wave = test_station_send(station, text, rng);
    recording audio = hf_receive(&wave, snr_db, rng);
    return logbook_keep(&audio, NULL, usual);
}

/* Adds a station to the audio, and returns the time at which it ends. */
static double add_station(recording *audio, const test_station *station, const char *text,
                          double start_s, double level_db, dice *rng)
{
    radio_wave wave = test_station_send(station, text, rng);
    const double end_s = start_s + (double)wave.count / wave.rate_hz;
    hf_add_wave(audio, &wave, start_s, level_db);
    return end_s;
}

START_TEST(a_weak_signal_of_any_usual_kind_is_copied_from_its_first_word)
{
    static const double shifts_hz[] = {85, 170, 200, 425, 450, 850};
    static const double bauds[] = {45.45, 50, 56.9, 75};
    static const double stops[] = {1, 1.42, 1.5, 2};
    dice rng = {(uint64_t)_i};
    const double shift_hz = shifts_hz[dice_below(&rng, COUNT_OF(shifts_hz))];
    const double low_hz = dice_uniform(&rng, 300, 3500 - shift_hz);
    const unsigned high = dice_below(&rng, 2);
    test_station station =
        station_at(low_hz + high * shift_hz, low_hz + !high * shift_hz,
                   bauds[dice_below(&rng, COUNT_OF(bauds))] * dice_uniform(&rng, 0.98, 1.02));
    station.signal.stop_units = stops[dice_below(&rng, COUNT_OF(stops))];
    char *text = random_traffic(60, &rng);
    logbook *log = find(&station, text, -3, &rng);
    ck_assert_uint_eq(logbook_errors(log, text, station.signal.mark_hz), 0);
    ck_assert_double_lt(log->entries->known_s - log->entries->time_s, 3);
    const rtty_signal *found = &log->entries[log->count - 1].signal;
    ck_assert_double_eq_tol(found->space_hz, station.signal.space_hz, 1.5);
    ck_assert_double_eq_tol(found->baud / station.signal.baud, 1, 0.012);
    free(log);
    free(text);
}
END_TEST

START_TEST(ascii_is_told_from_baudot_and_its_parity_is_found)
{
    static const struct {
        double baud, shift_hz, stop_units;
        rtty_code code;
        rtty_parity parity;
    } kinds[] = {{300, 600, 2, RTTY_CODE_ASCII8, RTTY_PARITY_NONE},
                 {300, 200, 1, RTTY_CODE_ASCII8, RTTY_PARITY_NONE},
                 {110, 170, 2, RTTY_CODE_ASCII7, RTTY_PARITY_EVEN},
                 {150, 333, 1, RTTY_CODE_ASCII7, RTTY_PARITY_ODD},
                 {50, 425, 2, RTTY_CODE_ASCII7, RTTY_PARITY_NONE},
                 /* At 300 Bd, eight bits fit this better than its own seven. */
                 {282, 380, 2, RTTY_CODE_ASCII7, RTTY_PARITY_NONE}};
    const char *text = "$$Balloon,27,52.25714,-0.08935,1160*1c13 and some more words";
    dice rng = {1};
    test_station station = station_at(1200 + kinds[_i].shift_hz, 1200, kinds[_i].baud);
    station.signal.code = kinds[_i].code;
    station.signal.parity = kinds[_i].parity;
    station.signal.stop_units = kinds[_i].stop_units;
    logbook *log = find(&station, text, 12, &rng);
    ck_assert_uint_eq(logbook_errors(log, text, 0), 0);
    ck_assert_int_eq(log->entries->signal.code, kinds[_i].code);
    ck_assert_int_eq(log->entries->signal.parity, kinds[_i].parity);
    free(log);
}
END_TEST

START_TEST(one_word_is_enough_when_it_is_clean)
{
    dice rng = {1};
    const test_station station = station_at(1500, 1670, _i ? 75 : 45.45);
    logbook *log = find(&station, "HI", 20, &rng);
    ck_assert_uint_eq(logbook_errors(log, "HI", 0), 0);
    free(log);
}
END_TEST

START_TEST(it_looks_again_for_each_station)
{
    const test_station stations[] = {station_at(2125, 2295, 45.45), station_at(1850, 1000, 50),
                                     station_at(2140, 2310, 45.45), station_at(600, 685, 75)};
    static const char *const texts[] = {"CQ TEST DE N0CALL ", "GALE WARNING 1200 ",
                                        "N0CALL 599 001 ", "QSL AND 73 "};
    dice rng = {1};
    recording audio = hf_noise(RATE_HZ, 25, -3, &rng);
    double time_s = 1;
    for (size_t i = 0; i < COUNT_OF(stations); i++)
        time_s = add_station(&audio, &stations[i], texts[i], time_s, i % 2 ? 0 : 20, &rng) + 0.3;
    logbook *log = logbook_keep(&audio, NULL, usual);
    ck_assert_uint_eq(
        logbook_errors(log, "CQ TEST DE N0CALL GALE WARNING 1200 N0CALL 599 001 QSL AND 73", 0), 0);
    ck_assert_uint_eq(log->starts, COUNT_OF(stations));
    free(log);
}
END_TEST

START_TEST(it_follows_a_dial_that_moves)
{
    dice rng = {1};
    const test_station station = test_station_preset("ham");
    char *text = random_traffic(100, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    for (size_t i = wave.count / 2; i < wave.count; i++)
        wave.samples[i] *=
            (float complex)cexp(I * TWO_PI * (_i ? -400 : 60) * (double)i / wave.rate_hz);
    recording audio = hf_receive(&wave, 0, &rng);
    logbook *log = logbook_keep(&audio, NULL, usual);
    ck_assert_uint_le(logbook_errors(log, text, 0), 5);
    free(log);
    free(text);
}
END_TEST

START_TEST(a_carrier_on_one_tone_leaves_the_other)
{
    dice rng = {1};
    const test_station station = test_station_preset("ham");
    char *text = random_traffic(100, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 0, &rng);
    hf_add_carrier(&audio, station.signal.space_hz + 8, 12);
    logbook *log = logbook_keep(&audio, NULL, usual);
    ck_assert_uint_le(logbook_errors(log, text, 0), 1);
    free(log);
    free(text);
}
END_TEST

/* At speeds in baud above the shift in hertz, the noise that the filter passes seems keyed too. */
START_TEST(a_weak_signal_behind_a_narrow_filter_is_found_by_both_its_tones)
{
    dice rng = {(uint64_t)_i + 1};
    const test_station station = test_station_preset("ham");
    char *text = random_traffic(80, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    hf_fade(&wave, 0.002, 1, &rng);
    recording audio = hf_receive(&wave, -5, &rng);
    band_pass(&audio, 2210, 480);
    agc_apply(&audio, 0.2);
    logbook *log = logbook_keep(&audio, NULL, usual);
    ck_assert_uint_le(logbook_errors(log, text, 0), 2);
    free(log);
    free(text);
}
END_TEST

START_TEST(all_copies_weak_signals_between_strong_ones_and_no_others)
{
    enum { SIGNALS = 7, LENGTH = 100 };
    dice rng = {1};
    recording audio = hf_noise(RATE_HZ, 32, -2, &rng);
    char *texts[SIGNALS];
    for (int i = 0; i < SIGNALS; i++) {
        const test_station station = station_at(500 + 400 * i, 670 + 400 * i, 45.45);
        texts[i] = random_traffic(LENGTH, &rng);
        add_station(&audio, &station, texts[i], dice_uniform(&rng, 0, 8), i % 2 ? 0 : 20, &rng);
    }
    rtty_receiver_config config = usual;
    config.all = true;
    logbook *log = logbook_keep(&audio, NULL, config);
    for (int i = 0; i < SIGNALS; i++) {
        ck_assert_uint_le(logbook_errors(log, texts[i], 500 + 400 * i), 2);
        free(texts[i]);
    }
    ck_assert_uint_eq(log->starts, SIGNALS);
    free(log);
}
END_TEST

START_TEST(all_finds_a_fast_signal_as_near_to_a_copied_one_as_it_can_be_read)
{
    static const struct {
        double baud, shift_hz, clearance_hz;
    } kinds[] = {{75, 170, 80}, {100, 425, 100}, {150, 425, 130}};
    dice rng = {(uint64_t)_i + 1};
    recording audio = hf_noise(RATE_HZ, 20, 15, &rng);
    const test_station copied = station_at(1000, 1170, 45.45);
    const double mark_hz = copied.signal.space_hz + kinds[_i].clearance_hz;
    const test_station fast = station_at(mark_hz, mark_hz + kinds[_i].shift_hz, kinds[_i].baud);
    char *copied_text = random_traffic(90, &rng);
    char *fast_text = random_traffic(60, &rng);
    add_station(&audio, &copied, copied_text, 0, 0, &rng);
    add_station(&audio, &fast, fast_text, 5, 0, &rng);
    rtty_receiver_config config = usual;
    config.all = true;
    logbook *log = logbook_keep(&audio, NULL, config);
    ck_assert_uint_le(logbook_errors(log, fast_text, mark_hz), 2);
    free(log);
    free(fast_text);
    free(copied_text);
}
END_TEST

START_TEST(the_harmonics_of_a_clipped_signal_are_not_signals)
{
    dice rng = {1};
    const test_station station = station_at(700, 870, 45.45);
    char *text = random_traffic(60, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 30, &rng);
    for (size_t i = 0; i < audio.count; i++)
        audio.samples[i] = (float)clamp(audio.samples[i], -HF_AMPLITUDE / 5, HF_AMPLITUDE / 5);
    rtty_receiver_config config = usual;
    config.all = true;
    logbook *log = logbook_keep(&audio, NULL, config);
    ck_assert_uint_eq(logbook_errors(log, text, 0), 0);
    free(log);
    free(text);
}
END_TEST

START_TEST(a_voice_that_has_used_up_the_budget_hides_no_signal)
{
    static const struct {
        double baud, shift_hz, level_db, voice_s;
        keying_kind keying;
    } kinds[] = {{45.45, 170, 10, 50, KEYING_CONTINUOUS},
                 {75, 425, 10, 50, KEYING_SHAPED},
                 {45.45, 170, -8, 20, KEYING_CONTINUOUS},
                 {50, 85, 0, 20, KEYING_CONTINUOUS},
                 {45.45, 170, 5, 20, KEYING_MARK_ONLY}};
    dice rng = {(uint64_t)_i + 1};
    recording audio = hf_noise(RATE_HZ, 50, 0, &rng);
    add_speech(&(recording){audio.samples, (size_t)(kinds[_i].voice_s * RATE_HZ), RATE_HZ}, 10,
               &rng);
    test_station station = station_at(1900, 1900 + kinds[_i].shift_hz, kinds[_i].baud);
    station.keying = kinds[_i].keying;
    char *text = random_traffic(100, &rng);
    add_station(&audio, &station, text, 20, kinds[_i].level_db, &rng);
    logbook *log = logbook_keep(&audio, NULL, usual);
    ck_assert_uint_le(logbook_errors(log, text, 0), 2);
    free(log);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_voice_that_has_used_up_the_budget_hides_no_signal, 0, 5);
    tcase_add_loop_test(tests, a_weak_signal_of_any_usual_kind_is_copied_from_its_first_word, 0,
                        30);
    tcase_add_loop_test(tests, ascii_is_told_from_baudot_and_its_parity_is_found, 0, 6);
    tcase_add_loop_test(tests, one_word_is_enough_when_it_is_clean, 0, 2);
    tcase_add_test(tests, it_looks_again_for_each_station);
    tcase_add_loop_test(tests, it_follows_a_dial_that_moves, 0, 2);
    tcase_add_test(tests, a_carrier_on_one_tone_leaves_the_other);
    tcase_add_loop_test(tests, a_weak_signal_behind_a_narrow_filter_is_found_by_both_its_tones, 0,
                        3);
    tcase_add_test(tests, all_copies_weak_signals_between_strong_ones_and_no_others);
    tcase_add_loop_test(tests, all_finds_a_fast_signal_as_near_to_a_copied_one_as_it_can_be_read, 0,
                        3);
    tcase_add_test(tests, the_harmonics_of_a_clipped_signal_are_not_signals);
}
