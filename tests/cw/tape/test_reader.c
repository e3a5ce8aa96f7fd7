#include "base/numbers.h"
#include "support/morse_station.h"
#include "support/scorer.h"
#include "support/suite.h"

static const char over[] =
    "N0CALL DE N1CALL = TNX FER CALL UR RST 579 579 = NAME IS JO ES QTH NR A "
    "SMALL TOWN = RIG 5 W INTO A DIPOLE, WX COLD. HW CPY? + N0CALL DE N1CALL K";

static const struct {
    const char *name;
    test_fist hand;
    double most_percent;
} fists[] = {
    {"the slowest machine", {.wpm = 4}, 0},
    {"the fastest", {.wpm = 75}, 0},
    {"heavy", {.wpm = 15, .weight_units = 0.6}, 0},
    {"light", {.wpm = 25, .weight_units = -0.4}, 0},
    {"Farnsworth, 18 and 10 wpm", {.wpm = 18, .spacing = 3.1}, 0},
    {"Farnsworth, 18 and 5 wpm", {.wpm = 18, .spacing = 7.8}, 0},
    {"a good straight key", {.wpm = 14, .unsteadiness = 0.1}, 1},
    {"a poor one", {.wpm = 12, .unsteadiness = 0.2}, 6},
    {"a bug with a swing",
     {.wpm = 24, .weight_units = -0.2, .ratio = 4.6, .unsteadiness = 0.12},
     2},
    {"crowded and hurrying",
     {.wpm = 18, .ratio = 2.6, .spacing = 0.8, .unsteadiness = 0.1, .speeding = 0.6},
     3},
};

static key_log keyed;
static char text[MOST_TEXT];

START_TEST(each_fist_is_read_from_its_first_letter)
{
    keyed.count = 0;
    fist_send(&fists[_i].hand, over, 0, &keyed, &(dice){(uint64_t)_i + 1});
    read_keying(&keyed, text);
    ck_assert_msg(error_percent(over, text) <= fists[_i].most_percent, "%s: %s", fists[_i].name,
                  text);
}
END_TEST

START_TEST(another_sender_may_answer_at_another_speed)
{
    dice rng = {1};
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 35}, "CQ TEST N0CALL", 0, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 10, .weight_units = 0.2}, "N1CALL N1CALL", 1.2, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 35}, "N1CALL 5NN 14", 1.2, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 20}, "I AM A B C D E", 9, &keyed, &rng);
    read_keying(&keyed, text);
    ck_assert_str_eq(text, "CQ TEST N0CALL N1CALL N1CALL N1CALL 5NN 14\nI AM A B C D E\n");
}
END_TEST

/* Puts two more edges, 20 ms apart, in the middle of every seventh mark or space that is long. */
START_TEST(holes_and_blips_are_mended)
{
    static key_log clean;
    clean.count = keyed.count = 0;
    fist_send(&(test_fist){.wpm = 12}, over, 0, &clean, &(dice){1});
    for (size_t i = 0; i < clean.count; i++) {
        log_key(&keyed, clean.at_ns[i], i % 2 == 0);
        if (i % 7 == 6 && i + 1 < clean.count && clean.at_ns[i + 1] - clean.at_ns[i] > 200000000) {
            const int64_t middle_ns = (clean.at_ns[i] + clean.at_ns[i + 1]) / 2;
            log_key(&keyed, middle_ns, i % 2 == 1);
            log_key(&keyed, middle_ns + 20000000, i % 2 == 0);
        }
    }
    ck_assert_uint_gt(keyed.count, clean.count + 50);
    read_keying(&keyed, text);
    ck_assert_msg(error_percent(over, text) == 0, "%s", text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_fist_is_read_from_its_first_letter, 0, COUNT_OF(fists));
    tcase_add_test(tests, another_sender_may_answer_at_another_speed);
    tcase_add_test(tests, holes_and_blips_are_mended);
}
