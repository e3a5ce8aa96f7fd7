/* SITOR-B marks what it has lost with stars, and its confidence in the rest is borne out. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/logbook.h"
#include "support/sitor_station.h"
#include "support/sitor_tally.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, MARK_HZ = 1785, SPACE_HZ = 1615 };
#define PAIR_S 0.14
#define PHASING_S (14 * PAIR_S)

static const sitor_station coast = {MARK_HZ, SPACE_HZ, 100, PHASING_S, 1, false};
static const rtty_signal told = {.size = sizeof(rtty_signal),
                                 .code = RTTY_CODE_SITOR_B,
                                 .mark_hz = MARK_HZ,
                                 .space_hz = SPACE_HZ};

/* This text has no shift, so each pair is one character. */
static const char gale[] = "GALE WARNING FOR ALL THE SOUTHERN SEA AREAS FROM NOON TODAY UNTIL "
                           "MIDNIGHT TOMORROW THEN VEERING WEST";

static size_t samples_in(double seconds)
{
    return (size_t)lround(seconds * RATE_HZ);
}

/* Times are from the start of the text. */
static void fade(radio_wave *wave, double from_s, double seconds)
{
    memset(wave->samples + samples_in(PHASING_S + from_s), 0,
           samples_in(seconds) * sizeof *wave->samples);
}

static void cut(radio_wave *wave, double from_s, double seconds)
{
    const size_t from = samples_in(PHASING_S + from_s);
    wave->count -= samples_in(seconds);
    memmove(wave->samples + from, wave->samples + from + samples_in(seconds),
            (wave->count - from) * sizeof *wave->samples);
}

static recording receive(radio_wave *wave, double snr_db, dice *rng)
{
    recording audio = hf_noise(RATE_HZ, hf_seconds(wave) + 2, snr_db, rng);
    hf_add_wave(&audio, wave, 1, 0);
    return audio;
}

/* The caller frees the text. */
static char *copy_of(recording audio)
{
    logbook *log = logbook_keep(&audio, &told, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS);
    char *text = logbook_text(log, 0);
    free(log);
    return text;
}

static size_t count_stars(const char *text)
{
    size_t stars = 0;
    for (; *text; text++)
        stars += *text == '*';
    return stars;
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* Frees the copy. */
static void expect_gale_with_stars(char *copied, size_t least)
{
    ck_assert_msg(strncmp(copied, gale, strlen("GALE WARNING FOR ALL")) == 0 &&
                      count_stars(copied) >= least && ends_with(copied, "THEN VEERING WEST"),
                  "copied '%s'", copied);
    free(copied);
}

/* A whole number of pairs leaves the clock as it was, and only the copies disagree. */
static const double cuts_s[] = {0.07, 0.113, PAIR_S, 0.5, 3 * PAIR_S, 10 * PAIR_S, 1.9};

START_TEST(lost_samples_leave_a_star)
{
    dice rng = {(uint64_t)_i};
    for (int place = 0; place < 4; place++) {
        radio_wave wave = sitor_send(&coast, gale);
        cut(&wave, 5 + 0.31 * place, cuts_s[_i]);
        char *copied = copy_of(receive(&wave, 5 * place, &rng));
        expect_gale_with_stars(copied, strcmp(copied, gale) != 0);
    }
}
END_TEST

/* In the first case the rival is in step with the text's slots, so the clock does not jump. */
START_TEST(the_text_under_another_station_s_phasing_is_stars)
{
    dice rng = {(uint64_t)_i};
    const sitor_station rival = {MARK_HZ + 3 * _i, SPACE_HZ + 3 * _i, 100, .phasing_s = 3};
    radio_wave wave = sitor_send(&coast, gale);
    recording audio = receive(&wave, 10, &rng);
    wave = sitor_send(&rival, "");
    hf_add_wave(&audio, &wave, 1 + PHASING_S + 35 * PAIR_S + 0.033 * _i, 12);
    expect_gale_with_stars(copy_of(audio), _i ? 15 : 1);
}
END_TEST

START_TEST(the_sender_s_own_phasing_is_no_loss)
{
    dice rng = {1};
    sitor_station station = coast;
    station.alpha_s = 0;
    radio_wave whole = {0};
    for (int part = 0; part < 2; part++) {
        radio_wave wave = sitor_send(&station, part ? "TOMORROW" : "GALE ");
        hf_join(&whole, &wave, hf_seconds(&whole), 0);
    }
    char *copied = copy_of(receive(&whole, 5, &rng));
    ck_assert_str_eq(copied, "GALE TOMORROW");
    free(copied);
}
END_TEST

START_TEST(the_noise_in_a_long_fade_is_not_read_as_text)
{
    dice rng = {(uint64_t)_i};
    radio_wave wave = sitor_send(&coast, gale);
    fade(&wave, 4, 4.5);
    expect_gale_with_stars(copy_of(receive(&wave, 2 * _i, &rng)), 28);
}
END_TEST

START_TEST(a_fade_that_ends_the_line_leaves_a_star)
{
    dice rng = {1};
    radio_wave wave = sitor_send(&coast, gale);
    fade(&wave, 4, 7);
    expect_gale_with_stars(copy_of(receive(&wave, 10, &rng)), 1);
}
END_TEST

/* Each fade begins 3 s into the text. */
static const struct {
    const char *text;
    double fade_s;
    const char *end;
} cases[] = {
    {"EXAMPLE BANK LIGHT BUOY IS ADRIFT NEAR 51-12.4N 002-31.9E", 2, " 51-12.4N 002-31.9E"},
    /* In figures throughout, with and without a new line. */
    {"DEPTHS 1020.3040.5060.7080.9010.2030.4050.6070.8090", 1.5, "4050.6070.8090"},
    {"DEPTHS 1020.3040.5060.7080.9010.2030.4050.6070.8090.1122.3344.5566.7788.9900.1357.2468", 6,
     "1357.2468"},
    /* The fade takes the FIGS, and then the LTRS. */
    {"THE WRECK NOW LIES AT ABOUT 0051-12.47N", 1.2, "51-12.47N"},
    {"DEPTHS 1020.3040.5060.70 AND SHOALING FAST", 1.2, "SHOALING FAST"},
};

START_TEST(the_case_is_right_after_a_fade)
{
    dice rng = {(uint64_t)_i};
    for (int snr_db = 0; snr_db <= 20; snr_db += 10) {
        radio_wave wave = sitor_send(&coast, cases[_i].text);
        fade(&wave, 3, cases[_i].fade_s);
        char *copied = copy_of(receive(&wave, snr_db, &rng));
        ck_assert_msg(count_stars(copied) > 0 && ends_with(copied, cases[_i].end), "copied '%s'",
                      copied);
        free(copied);
    }
}
END_TEST

START_TEST(confidence_is_the_chance_of_being_right)
{
    /* The texts are long, since a weak lock that is a unit out makes a burst of errors. */
    enum { LENGTH = 2000 };
    /*
     * A band's errors may differ from those that its confidences predict by this factor, plus three
     * standard deviations.
     */
    const double most_factor = 1.5;
    dice rng = {1};
    sitor_tally tally = {0};
    sitor_tally_add(&tally, (sitor_hardship)_i, LENGTH, &rng);
    for (int band = 0; band < CONFIDENCE_BANDS; band++) {
        const double count = (double)tally.bands[band].count;
        const double foretold = count - tally.bands[band].promised;
        const double wrong = count - (double)tally.bands[band].right;
        ck_assert_double_ge(count, 20);
        ck_assert_double_le(wrong, foretold * most_factor + 3 * sqrt(foretold));
        ck_assert_double_ge(wrong, foretold / most_factor - 3 * sqrt(foretold));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, lost_samples_leave_a_star, 0, COUNT_OF(cuts_s));
    tcase_add_loop_test(tests, the_text_under_another_station_s_phasing_is_stars, 0, 4);
    tcase_add_test(tests, the_sender_s_own_phasing_is_no_loss);
    tcase_add_loop_test(tests, the_noise_in_a_long_fade_is_not_read_as_text, 0, 4);
    tcase_add_test(tests, a_fade_that_ends_the_line_leaves_a_star);
    tcase_add_loop_test(tests, the_case_is_right_after_a_fade, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, confidence_is_the_chance_of_being_right, 0, SITOR_HARDSHIPS);
}
