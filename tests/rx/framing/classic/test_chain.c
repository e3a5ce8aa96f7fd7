/* The whole classic chain, with its frequency control and meters, over the simulated path. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/printer.h"
#include "rx/framing/classic/classic.h"
#include "support/scorer.h"
#include "support/station.h"
#include "support/suite.h"

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static struct {
    printer machine;
    char text[8192];
    size_t length;
    frame first, last;
    int frames, losses;
    double confidence;
    double tap_power[RTTY_TAP_COUNT];
    size_t tap_frames;
} heard;

static void take_frame(void *context, const frame *received)
{
    (void)context;
    const printed struck = printer_print(&heard.machine, received->code, received->confidence);
    memcpy(heard.text + heard.length, struck.text, sizeof struck.text);
    heard.length += strlen(struck.text);
    if (heard.frames++ == 0)
        heard.first = *received;
    heard.last = *received;
    heard.confidence += (received->confidence - heard.confidence) / heard.frames;
}

static void take_loss(void *context)
{
    (void)context;
    heard.losses++;
    printer_restart(&heard.machine);
}

static void take_taps(void *context, const float *frames, size_t frame_count)
{
    (void)context;
    for (size_t i = 0; i < frame_count * RTTY_TAP_COUNT; i++)
        heard.tap_power[i % RTTY_TAP_COUNT] += frames[i] * frames[i];
    heard.tap_frames += frame_count;
}

static void listen_to(const recording *sides, const rtty_signal *told,
                      const rtty_receiver_config *config, size_t block)
{
    memset(&heard, 0, sizeof heard);
    printer_init(&heard.machine, told, true);
    void *chain = classic_demodulator.create(config, sides->rate_hz,
                                             (frame_sink){take_frame, take_loss, NULL, NULL});
    classic_demodulator.tune(chain, &(briefing){.signal = *told});
    for (size_t at = 0; at < sides->count; at += block)
        classic_demodulator.push(
            chain, (audio_block){{sides[0].samples + at, sides[config->diversity].samples + at},
                                 min_size(block, sides->count - at)});
    classic_demodulator.finish(chain);
    classic_demodulator.destroy(chain);
}

typedef struct {
    double snr_db, delay_s, spread_hz;
    size_t length;
} trial;

static double errors_in(const test_station *station, const rtty_signal *told,
                        const rtty_receiver_config *config, trial path)
{
    dice rng = {7};
    char *text = random_traffic(path.length, &rng);
    recording sides[MAX_ANTENNAS] = {0};
    for (int side = 0; side <= config->diversity; side++) {
        radio_wave wave = test_station_send(station, text, &rng);
        hf_fade(&wave, path.delay_s, path.spread_hz, &rng);
        sides[side] = hf_receive(&wave, path.snr_db, &rng);
    }
    listen_to(sides, told, config, 1000);
    const double percent = error_percent(text, heard.text);
    free(sides[0].samples);
    free(sides[1].samples);
    free(text);
    return percent;
}

static const trial clean = {30, 0, 0, 100};

static const rtty_signal signals[] = {
    {.mark_hz = 2125, .space_hz = 2975, .baud = 45.45, .stop_units = 1.42, .code = RTTY_CODE_US},
    {.mark_hz = 2000, .space_hz = 1830, .baud = 20, .stop_units = 1, .code = RTTY_CODE_US},
    {.mark_hz = 340, .space_hz = 410, .baud = 50, .stop_units = 1.5, .code = RTTY_CODE_ITA2},
    {.mark_hz = 2125, .space_hz = 2295, .baud = 75, .stop_units = 14, .code = RTTY_CODE_US},
    {.mark_hz = 2125,
     .space_hz = 2295,
     .baud = 110,
     .stop_units = 2,
     .code = RTTY_CODE_ASCII7,
     .parity = RTTY_PARITY_EVEN},
    {.mark_hz = 1270, .space_hz = 1070, .baud = 300, .stop_units = 1, .code = RTTY_CODE_ASCII8},
    {.mark_hz = 1800,
     .space_hz = 950,
     .baud = 300,
     .stop_units = 1,
     .code = RTTY_CODE_ASCII8,
     .parity = RTTY_PARITY_ODD},
};

START_TEST(a_clean_signal_copies_with_any_limiter_from_its_first_bit_to_its_last)
{
    const test_station station = {
        .signal = signals[_i], .rate_hz = 8000, .lead_s = 2 / signals[_i].baud};
    rtty_receiver_config config = usual;
    for (config.limiter = RTTY_LIMITER_LIGHT; config.limiter <= RTTY_LIMITER_OFF;
         config.limiter++) {
        ck_assert_double_eq(errors_in(&station, &station.signal, &config, clean), 0);
        ck_assert_double_eq_tol(heard.first.start_s, station.lead_s, 0.15 / station.signal.baud);
    }
}
END_TEST

static const struct {
    trial path;
    keying_kind keying;
    bool diversity;
    double ceiling_percent;
} conditions[] = {
    {{-6, 0, 0, 1000}, KEYING_CONTINUOUS, false, 1},
    {{-8, 0, 0, 1000}, KEYING_TWO_OSCILLATORS, false, 6},
    {{0, 0.001, 0.5, 1000}, KEYING_CONTINUOUS, false, 6},
    {{3, 0.002, 1, 1000}, KEYING_CONTINUOUS, false, 5},
    {{0, 0.001, 0.5, 1000}, KEYING_CONTINUOUS, true, 1},
    {{0, 0, 0, 500}, KEYING_MARK_ONLY, false, 2},
    {{0, 0, 0, 500}, KEYING_SPACE_ONLY, false, 2},
};

START_TEST(errors_stay_under_their_ceiling)
{
    test_station station = test_station_preset("ham");
    station.keying = conditions[_i].keying;
    rtty_receiver_config config = usual;
    config.diversity = conditions[_i].diversity;
    ck_assert_double_le(errors_in(&station, &station.signal, &config, conditions[_i].path),
                        conditions[_i].ceiling_percent);
}
END_TEST

START_TEST(a_mistuned_signal_is_followed_and_measured)
{
    const rtty_signal told = test_station_preset("ham").signal;
    test_station station = test_station_preset("ham");
    station.signal.mark_hz += 45;
    station.signal.space_hz += 49;
    station.signal.baud = 45;
    station.signal.stop_units = 2;
    const trial path = {0, 0, 0, 300};
    ck_assert_double_lt(errors_in(&station, &told, &usual, path), 1);
    const measurement found = heard.last.measured;
    ck_assert_double_eq_tol(found.mark_hz, station.signal.mark_hz, 2);
    ck_assert_double_eq_tol(found.space_hz, station.signal.space_hz, 2);
    ck_assert_double_eq_tol(found.baud, 45, 0.2);
    ck_assert_double_eq_tol(found.stop_units, 2, 0.06);
    ck_assert_double_eq_tol(found.snr_db, 0, 1.5);

    rtty_receiver_config fixed = usual;
    fixed.afc_hz = 0;
    ck_assert_double_gt(errors_in(&station, &told, &fixed, path), 20);
}
END_TEST

START_TEST(snr_and_confidence_follow_the_noise)
{
    const test_station station = test_station_preset("ham");
    errors_in(&station, &station.signal, &usual, (trial){15, 0, 0, 100});
    ck_assert_double_eq_tol(heard.last.measured.snr_db, 15, 2);
    ck_assert_double_gt(heard.confidence, 0.99);
    errors_in(&station, &station.signal, &usual, (trial){-9, 0, 0, 100});
    ck_assert_double_eq_tol(heard.last.measured.snr_db, -9, 2);
    ck_assert_double_lt(heard.confidence, 0.9);
}
END_TEST

START_TEST(noise_prints_only_with_the_squelch_off)
{
    dice rng = {3};
    const recording noise = hf_noise(8000, 120, 0, &rng);
    const rtty_signal told = test_station_preset("ham").signal;
    rtty_receiver_config config = usual;
    for (config.only = RTTY_TONES_BOTH; config.only <= RTTY_TONES_SPACE; config.only++) {
        listen_to(&noise, &told, &config, 1000);
        ck_assert_int_le(heard.frames, 2);
    }
    config.squelch = 0;
    config.only = RTTY_TONES_BOTH;
    listen_to(&noise, &told, &config, 1000);
    ck_assert_int_gt(heard.frames, 300);
    free(noise.samples);
}
END_TEST

START_TEST(short_bursts_lose_no_character_in_silence_noise_or_hum)
{
    enum { BURSTS = 100 };
    dice rng = {4};
    test_station station = test_station_preset("ham");
    station.lead_s = 0.1;
    station.tail_s = 0;
    recording audio = hf_noise(8000, 3 * BURSTS, _i == 1 ? 15 : INFINITY, &rng);
    if (_i == 2)
        hf_add_carrier(&audio, 50, -50);
    char expected[4 * BURSTS + 1] = "";
    for (size_t i = 0; i < BURSTS; i++) {
        radio_wave wave = test_station_send(&station, "K73 ", &rng);
        hf_add_wave(&audio, &wave, 3.0 * (double)i + dice_uniform(&rng, 0, 0.2), 0);
        memcpy(expected + 4 * i, "K73 ", 5);
    }
    listen_to(&audio, &station.signal, &usual, 1000);
    ck_assert_str_eq(heard.text, expected);
    ck_assert_int_ge(heard.losses, BURSTS / 2);
    free(audio.samples);
}
END_TEST

/* Each station has its own level, offset and stop, and none leads with more than one LTRS. */
START_TEST(the_gaps_between_overs_print_nothing_and_end_each_signal)
{
    enum { OVERS = 40, LENGTH = 12 };
    dice rng = {(uint64_t)_i};
    const rtty_signal told = test_station_preset("ham").signal;
    recording audio = hf_noise(8000, 4.5 * OVERS, 10, &rng);
    char expected[OVERS * (LENGTH + 1) + 1] = "";
    double start_s = 1;
    for (size_t i = 0; i < OVERS; i++) {
        test_station station = test_station_preset("ham");
        const double offset_hz = i % 2 ? dice_uniform(&rng, -30, 30) : 0;
        station.signal.mark_hz += offset_hz;
        station.signal.space_hz += offset_hz;
        station.signal.stop_units = dice_below(&rng, 2) ? 1.5 : 2;
        station.lead_s = station.tail_s = 0.15;
        char *text = random_traffic(LENGTH, &rng);
        char *sent = expected + i * (LENGTH + 1);
        snprintf(sent, LENGTH + 2, "%s ", text);
        free(text);
        radio_wave wave = test_station_send(&station, sent, &rng);
        const double length_s = (double)wave.count / wave.rate_hz;
        hf_add_wave(&audio, &wave, start_s, dice_uniform(&rng, 0, 20));
        start_s += length_s + dice_uniform(&rng, 0.3, 0.8);
    }
    listen_to(&audio, &told, &usual, 1000);
    ck_assert_msg(error_percent(expected, heard.text) < 1, "copied %s", heard.text);
    ck_assert_int_ge(heard.losses, OVERS - 1);
    ck_assert_int_le(heard.losses, OVERS + 1);
    free(audio.samples);
}
END_TEST

START_TEST(a_sender_who_answers_at_once_is_not_held_to_the_rhythm_of_the_last)
{
    static const char text[] = "N0CALL 599 001 001 TU ";
    dice rng = {6};
    test_station station = test_station_preset("ham");
    station.lead_s = station.tail_s = 0.1;
    recording audio = hf_noise(8000, 25, 20, &rng);
    char expected[4 * sizeof text] = "";
    double start_s = 0;
    for (size_t i = 0; i < 4; i++) {
        station.signal.stop_units = i % 2 ? 1.95 : 1.5;
        radio_wave wave = test_station_send(&station, text, &rng);
        const double length_s = (double)wave.count / wave.rate_hz;
        hf_add_wave(&audio, &wave, start_s, 0);
        start_s += length_s;
        memcpy(expected + i * strlen(text), text, sizeof text);
    }
    listen_to(&audio, &station.signal, &usual, 1000);
    ck_assert_str_eq(heard.text, expected);
    free(audio.samples);
}
END_TEST

START_TEST(block_size_changes_nothing_and_every_tap_is_alive)
{
    dice rng = {5};
    const test_station station = test_station_preset("wide");
    radio_wave wave = test_station_send(&station, "THE QUICK BROWN FOX", &rng);
    const recording audio = hf_receive(&wave, -6, &rng);
    listen_to(&audio, &station.signal, &usual, audio.count);
    const double confidence = heard.confidence;
    rtty_receiver_config config = usual;
    config.on_taps = take_taps;
    listen_to(&audio, &station.signal, &config, 1);
    ck_assert_double_eq(heard.confidence, confidence);
    ck_assert_uint_ge(heard.tap_frames, audio.count);
    for (int tap = 0; tap < RTTY_TAP_COUNT; tap++)
        ck_assert_double_gt(heard.tap_power[tap], 0);
    free(audio.samples);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests,
                        a_clean_signal_copies_with_any_limiter_from_its_first_bit_to_its_last, 0,
                        COUNT_OF(signals));
    tcase_add_loop_test(tests, errors_stay_under_their_ceiling, 0, COUNT_OF(conditions));
    tcase_add_test(tests, a_mistuned_signal_is_followed_and_measured);
    tcase_add_test(tests, snr_and_confidence_follow_the_noise);
    tcase_add_test(tests, noise_prints_only_with_the_squelch_off);
    tcase_add_loop_test(tests, short_bursts_lose_no_character_in_silence_noise_or_hum, 0, 3);
    tcase_add_loop_test(tests, the_gaps_between_overs_print_nothing_and_end_each_signal, 0, 3);
    tcase_add_test(tests, a_sender_who_answers_at_once_is_not_held_to_the_rhythm_of_the_last);
    tcase_add_test(tests, block_size_changes_nothing_and_every_tap_is_alive);
}
