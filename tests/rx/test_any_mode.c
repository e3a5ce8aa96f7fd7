/* RTTY_CODE_ANY finds every mode with nothing else told, and nothing that only resembles one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "rtty/transmitter.h"
#include "support/logbook.h"
#include "support/morse_station.h"
#include "support/station.h"
#include "support/suite.h"

static const rtty_signal anything = {.size = sizeof anything, .code = RTTY_CODE_ANY};
static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static const struct {
    const char *preset;
    double baud, pause_s, snr_db;
} modems[] = {{"bell202", 1200, 0, 10}, {"v23", 1200, 0, 30},    {"bell202", 1200, 0.05, 20},
              {"v23", 600, 0, 20},      {"bell202", 300, 0, 20}, {"v21", 300, 0, 20}};

START_TEST(a_modem_is_found_at_its_own_speed)
{
    dice rng = {1};
    test_station station = test_station_preset(modems[_i].preset);
    station.signal.baud = modems[_i].baud;
    station.pause_s = modems[_i].pause_s;
    char *text = random_traffic(60, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_noise(wave.rate_hz, hf_seconds(&wave) + 5, modems[_i].snr_db, &rng);
    hf_add_wave(&audio, &wave, 2, 0);
    logbook *log = logbook_keep(&audio, &anything, usual);
    ck_assert_uint_eq(logbook_errors(log, text, 0), 0);
    ck_assert_double_eq_tol(log->entries[log->count - 1].signal.baud, modems[_i].baud,
                            0.02 * modems[_i].baud);
    free(log);
    free(text);
}
END_TEST

START_TEST(modems_and_teleprinters_take_turns)
{
    static const char *const presets[] = {"ham", "bell202", "tdd", "v23", "bell103"};
    dice rng = {1};
    radio_wave wave = {0};
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        const test_station station = test_station_preset(presets[i]);
        radio_wave over = test_station_send(&station, "THE QUICK BROWN FOX ", &rng);
        hf_join(&wave, &over, i ? hf_seconds(&wave) + 1 : 0, 0);
    }
    recording audio = hf_receive(&wave, 20, &rng);
    logbook *log = logbook_keep(&audio, &anything, usual);
    ck_assert_uint_eq(logbook_errors(log,
                                     "THE QUICK BROWN FOX THE QUICK BROWN FOX THE QUICK BROWN FOX "
                                     "THE QUICK BROWN FOX THE QUICK BROWN FOX ",
                                     0),
                      0);
    free(log);
}
END_TEST

/* Morse uses up the finder's budget, and the teleprinter's channel waits on the modem's space. */
START_TEST(a_brief_burst_is_found_between_morse_and_a_teleprinter)
{
    dice rng = {(uint64_t)_i + 1};
    const test_station printer = test_station_preset("ham");
    test_station modem = test_station_preset("bell202");
    modem.tail_s = 0.05;
    radio_wave parts[] = {test_station_send(&printer, "FIRST OVER ", &rng),
                          morse_traffic(&(test_fist){.wpm = 30}, 600, 12, &rng),
                          test_station_send(&modem, "THE QUICK BROWN FOX ", &rng),
                          test_station_send(&printer, "LAST OVER ", &rng)};
    radio_wave wave = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        hf_join(&wave, &parts[i], i ? hf_seconds(&wave) + 1 : 0, 0);
    recording audio = hf_receive(&wave, 70, &rng);
    rtty_receiver_config config = usual;
    config.all = _i % 2;
    logbook *log = logbook_keep(&audio, &anything, config);
    char *text = logbook_text(log, 0);
    char *morse = logbook_text(log, 600);
    char sent[MAX_TEXT];
    snprintf(sent, sizeof sent, "FIRST OVER %sTHE QUICK BROWN FOX LAST OVER ", morse);
    ck_assert_uint_gt(strlen(morse), 20);
    ck_assert_str_eq(text, sent);
    free(morse);
    free(text);
    free(log);
}
END_TEST

START_TEST(each_of_a_modem_s_bursts_is_copied_once)
{
    dice rng = {(uint64_t)_i + 1};
    test_station modem = test_station_preset("v23");
    modem.lead_s = modem.tail_s = 0.1;
    radio_wave wave = {0};
    for (int i = 0; i < 5; i++) {
        radio_wave burst = test_station_send(&modem, "THE QUICK BROWN FOX ", &rng);
        hf_join(&wave, &burst, i ? hf_seconds(&wave) + dice_uniform(&rng, 0.1, 3) : 0, 0);
    }
    recording audio = hf_receive(&wave, 20, &rng);
    rtty_receiver_config config = usual;
    config.all = _i % 2;
    logbook *log = logbook_keep(&audio, &anything, config);
    ck_assert_uint_eq(log->count, 5 * strlen("THE QUICK BROWN FOX "));
    free(log);
}
END_TEST

START_TEST(synchronous_data_on_a_modem_s_tones_spells_nothing)
{
    dice rng = {1};
    recording audio = hf_noise(9600, 6, 20, &rng);
    double phase = 0;
    double tone_hz = 0;
    for (size_t i = 0; i < audio.count; i++) {
        if (i % 8 == 0)
            tone_hz = dice_below(&rng, 2) ? 1200 : 2200;
        phase += 2 * M_PI * tone_hz / audio.rate_hz;
        audio.samples[i] += (float)(HF_AMPLITUDE * sin(phase));
    }
    logbook *log = logbook_keep(&audio, &anything, usual);
    ck_assert_uint_eq(log->count, 0);
    free(log);
}
END_TEST

START_TEST(a_new_squelch_keeps_every_mode)
{
    dice rng = {1};
    const test_station station = test_station_preset("bell202");
    radio_wave wave = test_station_send(&station, "THE QUICK BROWN FOX", &rng);
    const recording audio = hf_receive(&wave, 20, &rng);
    rtty_receiver_config config = usual;
    config.rate_hz = audio.rate_hz;
    rtty_receiver *receiver = rtty_receiver_create(&anything, &config, NULL);
    ck_assert(rtty_receiver_set_squelch(receiver, 2, NULL));
    rtty_receiver_push(receiver, audio.samples, audio.count);
    rtty_receiver_finish(receiver);
    ck_assert_uint_eq(rtty_receiver_report(receiver)->characters, 19);
    rtty_receiver_destroy(receiver);
    free(audio.samples);
}
END_TEST

START_TEST(any_code_cannot_be_sent)
{
    const rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    rtty_error error;
    ck_assert_ptr_null(rtty_transmitter_create(&anything, &config, &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_SETTING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_modem_is_found_at_its_own_speed, 0, COUNT_OF(modems));
    tcase_add_test(tests, modems_and_teleprinters_take_turns);
    tcase_add_loop_test(tests, a_brief_burst_is_found_between_morse_and_a_teleprinter, 0, 6);
    tcase_add_loop_test(tests, each_of_a_modem_s_bursts_is_copied_once, 0, 6);
    tcase_add_test(tests, synchronous_data_on_a_modem_s_tones_spells_nothing);
    tcase_add_test(tests, a_new_squelch_keeps_every_mode);
    tcase_add_test(tests, any_code_cannot_be_sent);
}
