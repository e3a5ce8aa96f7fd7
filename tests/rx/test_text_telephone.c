/* Text telephones as people type on them. */
#include "base/numbers.h"
#include "support/audio_faults.h"
#include "support/expect_copy.h"
#include "support/station.h"
#include "support/suite.h"
#include "support/text_telephone.h"

static void expect_call(const char *name, const text_telephone *phone, double snr_db,
                        const char *text, bool is_told)
{
    dice rng = {1};
    const rtty_signal told =
        is_told ? test_station_preset("tdd").signal : (rtty_signal)RTTY_SIGNAL_DEFAULTS;
    radio_wave wave = text_telephone_send(phone, text, &rng);
    recording audio = hf_noise(wave.rate_hz, hf_seconds(&wave) + 1, snr_db, &rng);
    hf_add_wave(&audio, &wave, 0, 0);
    audio_mu_law(&audio);
    expect_copy(name, &audio, &told, text, 0);
}

static const struct {
    const char *name;
    text_telephone phone;
    double snr_db;
} calls[] = {
    {"the standard lead and hold", {0.15, 0.3, .silence_s = 0.3}, 30},
    {"a lead of 10 ms", {0.01, 0.1, .silence_s = 0.4}, 30},
    {"a lead of two units", {0.044, 0, .silence_s = 0.4}, 30},
    {"no lead", {0, 0.2, .silence_s = 0.4}, 30},
    {"no lead or hold, on a silent line", {.silence_s = 0.4}, INFINITY},
    {"no lead, on a noisy line", {0, 0.05, .silence_s = 0.4}, 10},
    {"40 ms with no carrier", {0.02, 0, .silence_s = 0.04}, 30},
    {"a slow typist", {0.15, 0.3, .silence_s = 1.5}, 30},
    {"tones 35 Hz low", {0.15, 0.1, 0.4, .offset_hz = -35}, 30},
    {"tones 5 % high", {0.15, 0.3, 0.3, .mark_error = 0.05, .space_error = 0.05}, 20},
    {"tones 5 % low", {0, 0.05, 0.4, .mark_error = -0.05, .space_error = -0.05}, 20},
    {"tones 5 % apart", {0.15, 0.3, 0.3, .mark_error = -0.05, .space_error = 0.05}, 20},
    {"tones 5 % closer", {0, 0.05, 0.4, .mark_error = 0.05, .space_error = -0.05}, 20},
    {"50 Bd", {0.15, 0.3, 0.3, .baud = 50}, 20},
    {"50 Bd and 3 % high", {0, 0.05, 0.4, .mark_error = 0.03, .space_error = 0.03, .baud = 50}, 20},
};

START_TEST(every_key_is_copied_from_its_own_burst)
{
    expect_call(calls[_i].name, &calls[_i].phone, calls[_i].snr_db, "HI SAM CALL 555 0199 GA",
                true);
}
END_TEST

/* No other five-unit code has both $ and =. */
START_TEST(its_figures_are_recognised_with_no_preset)
{
    expect_call(calls[_i].name, &calls[_i].phone, calls[_i].snr_db, "HI SAM 2+3=$5 GA", false);
}
END_TEST

static const struct {
    const char *name;
    double thought_s;
} pauses[] = {{"pauses of 3 s", 3}, {"pauses of 8 s", 8}, {"pauses of 20 s", 20}};

START_TEST(the_shift_is_kept_across_a_pause)
{
    const text_telephone phone = {0.15, 0.3, 0.2, .thought_s = pauses[_i].thought_s};
    expect_call(pauses[_i].name, &phone, 30, "DIAL555 0199 42GA", true);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_key_is_copied_from_its_own_burst, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, its_figures_are_recognised_with_no_preset, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, the_shift_is_kept_across_a_pause, 0, COUNT_OF(pauses));
}
