/* What the operator and the radio do to a signal costs at most the characters that it touches. */
#include <ctype.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/agc.h"
#include "support/audio_faults.h"
#include "support/band_pass.h"
#include "support/dial.h"
#include "support/expect_copy.h"
#include "support/logbook.h"
#include "support/morse_station.h"
#include "support/station.h"
#include "support/suite.h"

enum { LENGTH = 200, CENTRE_HZ = 2210 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static dice rng;
static test_station ham;
static char *text;
static radio_wave wave;

/* The text has no figures, since one lost shift would spoil characters that nothing touched. */
static void set_up(void)
{
    rng = (dice){1};
    ham = test_station_preset("ham");
    text = random_traffic(LENGTH, &rng);
    for (char *each = text; *each; each++)
        if (isdigit((unsigned char)*each))
            *each = (char)(*each - '0' + 'A');
    wave = test_station_send(&ham, text, &rng);
}

static void tear_down(void)
{
    free(text);
}

static const struct {
    const char *name;
    double snr_db, turning_s;
    double offsets_hz[4];
} dials[] = {
    {"steps of 10 Hz", 20, 0, {0, 10, 20, 10}},
    {"steps of 25 Hz", 20, 0, {0, 25, 0, -25}},
    {"steps of up to 80 Hz", 10, 0, {0, 40, -40, 15}},
    {"turns of up to 80 Hz on a weak signal", 0, 0.4, {0, 40, -40, 15}},
};

START_TEST(a_move_of_the_dial_costs_at_most_a_character)
{
    const double every_s = 5;
    const size_t moves = (size_t)(hf_seconds(&wave) / every_s);
    dial_turn(&wave, dials[_i].offsets_hz, COUNT_OF(dials->offsets_hz), every_s,
              dials[_i].turning_s);
    recording audio = hf_receive(&wave, dials[_i].snr_db, &rng);
    expect_copy(dials[_i].name, &audio, &ham.signal, text, moves);
}
END_TEST

static const struct {
    const char *name;
    double snr_db, hz_per_s;
} drifts[] = {{"3 Hz a second", 0, 3}, {"8 Hz a second", 5, -8}, {"15 Hz a second", 10, 15}};

START_TEST(drift_to_and_fro_costs_nothing)
{
    dial_drift(&wave, drifts[_i].hz_per_s, 0.9 * usual.afc_hz);
    recording audio = hf_receive(&wave, drifts[_i].snr_db, &rng);
    expect_copy(drifts[_i].name, &audio, &ham.signal, text, 0);
}
END_TEST

START_TEST(with_nothing_told_drift_is_followed_any_distance)
{
    dial_drift(&wave, _i ? -15 : 15, INFINITY);
    recording audio = hf_receive(&wave, 10, &rng);
    expect_logged(_i ? "15 Hz a second down" : "15 Hz a second up",
                  logbook_keep(&audio, NULL, usual), text, 0);
}
END_TEST

/* The sequence detector lags at each turn, so there the envelope detector's reading must stand. */
START_TEST(a_weak_signal_that_swings_fast_is_still_copied)
{
    dial_drift(&wave, 25, 12);
    recording audio = hf_receive(&wave, -7, &rng);
    expect_copy("a swing of 25 Hz a second", &audio, &ham.signal, text, 1);
}
END_TEST

/* A FIGS holds two lone spaces, and a model that lags the dial or a fade can frame it wrongly. */
START_TEST(a_strong_signal_that_swings_and_fades_keeps_its_shifts)
{
    static const char groups[] = "08281 73274 63882 06696 14605 71643 55113 57523 05827 95936 "
                                 "15104 69082 05059 61805 74934 66135 97104 45745 96310 18967";
    enum { TRIALS = 64, MAX_SPOILED = 6, ERRORS_IN_A_SPOILED_GROUP = 3 };
    int spoiled = 0;
    free(wave.samples);
    for (uint64_t seed = 1; seed <= TRIALS; seed++) {
        rng = (dice){seed};
        wave = test_station_send(&ham, groups, &rng);
        hf_fade(&wave, 0.001, 0.3, &rng);
        dial_drift(&wave, 12, 10);
        recording audio = hf_receive(&wave, 16, &rng);
        logbook *log = logbook_keep(&audio, &ham.signal, usual);
        spoiled += logbook_errors(log, groups, 0) >= ERRORS_IN_A_SPOILED_GROUP;
        free(log);
    }
    ck_assert_int_le(spoiled, MAX_SPOILED);
}
END_TEST

/* While a typist rests on mark, the only keying to be heard is the Morse. */
START_TEST(a_typist_is_copied_beside_morse)
{
    text[LENGTH / 3] = '\0';
    ham.pause_s = 0.4;
    free(wave.samples);
    wave = test_station_send(&ham, text, &rng);
    radio_wave morse = morse_traffic(&(test_fist){.wpm = 28}, ham.signal.space_hz + (_i ? 55 : -50),
                                     hf_seconds(&wave), &rng);
    recording audio = hf_receive(&wave, 15, &rng);
    hf_add_wave(&audio, &morse, 0, 0);
    expect_copy("a typist beside Morse", &audio, &ham.signal, text, 2);
}
END_TEST

static const struct {
    const char *name;
    double decay_s;
} agcs[] = {{"AGC of 10 ms", 0.01}, {"AGC of 0.15 s", 0.15}, {"AGC of 2 s", 2}};

START_TEST(agc_on_a_fading_signal_costs_next_to_nothing)
{
    hf_fade(&wave, 0.002, 1, &rng);
    recording audio = hf_receive(&wave, 15, &rng);
    band_pass(&audio, CENTRE_HZ, 500);
    agc_apply(&audio, agcs[_i].decay_s);
    expect_copy(agcs[_i].name, &audio, &ham.signal, text, 1);
}
END_TEST

/* The tones must be told, since with nothing told the neighbour is the better signal. */
START_TEST(a_neighbour_who_drives_the_agc_costs_at_most_a_character_an_over)
{
    const double every_s = 7;
    const size_t overs = (size_t)(hf_seconds(&wave) / every_s);
    recording audio = hf_receive(&wave, 0, &rng);
    test_station neighbour = ham;
    neighbour.signal.mark_hz += 500;
    neighbour.signal.space_hz += 500;
    for (size_t i = 0; i < overs; i++) {
        radio_wave over = test_station_send(&neighbour, "CQ DE N0CALL", &rng);
        hf_add_wave(&audio, &over, every_s * ((double)i + 0.5), 30);
    }
    agc_apply(&audio, agcs[_i].decay_s);
    expect_logged(agcs[_i].name, logbook_keep(&audio, &ham.signal, usual), text, overs);
}
END_TEST

static const struct {
    const char *name;
    double snr_db, filter_hz, off_centre_hz, overdrive_db;
} radios[] = {
    {"a 500 Hz filter", -4, 500, 0, 0},
    {"a 250 Hz filter", -4, 250, 0, 0},
    {"a 250 Hz filter with mark on its edge", 0, 250, 40, 0},
    {"a limiter on a strong signal", 30, 2400, 0, 40},
    {"a limiter on a weak signal", -3, 2400, 0, 40},
    {"a limiter after a 250 Hz filter", 0, 250, 0, 40},
};

START_TEST(narrow_filters_and_limiters_cost_nothing)
{
    recording audio = hf_receive(&wave, radios[_i].snr_db, &rng);
    band_pass(&audio, CENTRE_HZ + radios[_i].off_centre_hz, radios[_i].filter_hz);
    audio_clip(&audio, radios[_i].overdrive_db);
    expect_copy(radios[_i].name, &audio, &ham.signal, text, 0);
}
END_TEST

static const struct {
    const char *name;
    size_t (*lose)(recording *audio, double every_s, double lost_s);
    double lost_s;
    size_t touched; /* characters, by each loss */
} losses[] = {
    {"one sample dropped", audio_drop, 1.0 / 8000, 0},
    {"8 ms dropped", audio_drop, 0.008, 1},
    {"0.1 s dropped", audio_drop, 0.1, 2},
    {"20 ms muted", audio_mute, 0.02, 1},
    {"0.25 s muted", audio_mute, 0.25, 3},
};

START_TEST(lost_samples_cost_only_the_characters_that_they_touch)
{
    recording audio = hf_receive(&wave, 15, &rng);
    const size_t count = losses[_i].lose(&audio, 4.1, losses[_i].lost_s);
    expect_copy(losses[_i].name, &audio, &ham.signal, text, count * losses[_i].touched);
}
END_TEST

START_TEST(a_sudden_dip_in_a_long_steady_signal_costs_at_most_a_character)
{
    const size_t first = (size_t)((15 + 1.37 * _i) * wave.rate_hz);
    for (size_t i = first; i < first + (size_t)wave.rate_hz; i++)
        wave.samples[i] *= 0.35F;
    recording audio = hf_receive(&wave, 0, &rng);
    expect_copy("a dip of 9 dB", &audio, &ham.signal, text, 1);
}
END_TEST

/* The demodulator, which measures the SNR, rests on so clear a signal and must be woken. */
START_TEST(the_snr_that_is_reported_follows_a_slow_change)
{
    const double first_db = _i ? 10 : 0;
    const double change_db = _i ? -10 : 10;
    free(wave.samples);
    free(text);
    text = random_traffic(330, &rng);
    wave = test_station_send(&ham, text, &rng);
    for (size_t n = 0; n < wave.count; n++) {
        const double done = clamp(((double)n / wave.rate_hz - 20) / 25, 0, 1);
        wave.samples[n] *= (float)db_to_amplitude(done * change_db);
    }
    recording audio = hf_receive(&wave, first_db, &rng);
    logbook *log = logbook_keep(&audio, &ham.signal, usual);
    ck_assert_uint_eq(logbook_errors(log, text, 0), 0);
    ck_assert_double_eq_tol(log->entries[log->count - 1].snr_db, first_db + change_db, 3);
    free(log);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, a_sudden_dip_in_a_long_steady_signal_costs_at_most_a_character, 0,
                        8);
    tcase_add_loop_test(tests, the_snr_that_is_reported_follows_a_slow_change, 0, 2);
    tcase_add_loop_test(tests, a_move_of_the_dial_costs_at_most_a_character, 0, COUNT_OF(dials));
    tcase_add_loop_test(tests, drift_to_and_fro_costs_nothing, 0, COUNT_OF(drifts));
    tcase_add_loop_test(tests, with_nothing_told_drift_is_followed_any_distance, 0, 2);
    tcase_add_test(tests, a_weak_signal_that_swings_fast_is_still_copied);
    tcase_add_test(tests, a_strong_signal_that_swings_and_fades_keeps_its_shifts);
    tcase_add_loop_test(tests, a_typist_is_copied_beside_morse, 0, 2);
    tcase_add_loop_test(tests, agc_on_a_fading_signal_costs_next_to_nothing, 0, COUNT_OF(agcs));
    tcase_add_loop_test(tests, a_neighbour_who_drives_the_agc_costs_at_most_a_character_an_over, 0,
                        COUNT_OF(agcs));
    tcase_add_loop_test(tests, narrow_filters_and_limiters_cost_nothing, 0, COUNT_OF(radios));
    tcase_add_loop_test(tests, lost_samples_cost_only_the_characters_that_they_touch, 0,
                        COUNT_OF(losses));
}
