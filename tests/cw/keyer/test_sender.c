#include <string.h>

#include "cw/keyer/sender.h"
#include "support/morse_station.h"
#include "support/suite.h"

static key_log keyed;

static morse_sender send_text(morse_style style, const char *text)
{
    morse_sender sender = {.on_key = log_key, .context = &keyed};
    ck_assert(morse_timing_set(&sender.timing, &style, NULL));
    keyed.count = 0;
    for (; *text; text++)
        sender_put(&sender, (unsigned char)*text); /* Latin-1 */
    sender_put(&sender, '\n');
    return sender;
}

/* Draws the keying with one character for each unit: '#' for key down and '_' for key up. */
static const char *picture_of(const char *text)
{
    static char picture[200];
    const int64_t unit_ns = 60 * NS_PER_MS;
    const size_t length =
        (size_t)(send_text((morse_style)MORSE_STYLE_DEFAULTS, text).next_ns / unit_ns);
    memset(picture, '_', length);
    picture[length] = '\0';
    for (size_t i = 0; i < keyed.count; i += 2)
        for (int64_t time_ns = keyed.at_ns[i]; time_ns < keyed.at_ns[i + 1]; time_ns += unit_ns)
            picture[time_ns / unit_ns] = '#';
    return picture;
}

START_TEST(letters_words_and_prosigns)
{
    ck_assert_str_eq(picture_of("AE T"), "#_###___#_______###_______");
    ck_assert_str_eq(picture_of("\n  a\xE8 \n\n t "), "#_###___#_______###_______");
    ck_assert_str_eq(picture_of("<sk>E"), "#_#_#_###_#_###___#_______");
    ck_assert_str_eq(picture_of("E<T E"), "#_______###_______#_______");
}
END_TEST

START_TEST(what_has_no_code_is_left_out_and_listed)
{
    ck_assert_str_eq(picture_of("E*#E"), "#_______#_______");
    ck_assert_str_eq(picture_of("E>E"), "#_______#_______");
    ck_assert_str_eq(picture_of("\033[1;32mE\033[0mE"), "#___#_______");
    ck_assert_uint_eq(
        send_text((morse_style)MORSE_STYLE_DEFAULTS, "E* <> \a<TOOLONGASIGN>").left_out.count, 6);
}
END_TEST

START_TEST(paris_takes_the_time_that_the_speed_says)
{
    const morse_style styles[] = {{40, 50, 3, 0}, {13, 70, 3, 0}, {18, 50, 3, 5}};
    const double wpm = styles[_i].farnsworth_wpm > 0 ? styles[_i].farnsworth_wpm : styles[_i].wpm;
    ck_assert_double_eq_tol(ns_to_seconds(send_text(styles[_i], "PARIS PARIS").next_ns), 120 / wpm,
                            1e-6);
    ck_assert_double_eq_tol(ns_to_seconds(keyed.at_ns[1]),
                            1.2 / styles[_i].wpm * styles[_i].weight_percent / 50, 1e-6);
}
END_TEST

START_TEST(ratio_lengthens_only_the_dash)
{
    send_text((morse_style){20, 50, 4.5, 0}, "N");
    ck_assert_int_eq(keyed.at_ns[1], 270 * NS_PER_MS);
    ck_assert_int_eq(keyed.at_ns[3], 390 * NS_PER_MS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, letters_words_and_prosigns);
    tcase_add_test(tests, what_has_no_code_is_left_out_and_listed);
    tcase_add_loop_test(tests, paris_takes_the_time_that_the_speed_says, 0, 3);
    tcase_add_test(tests, ratio_lengthens_only_the_dash);
}
