#include <stdlib.h>

#include "base/numbers.h"
#include "cw/fist/fist.h"
#include "support/morse_station.h"
#include "support/scorer.h"
#include "support/station.h"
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
    {"the fastest machine", {.wpm = 75}, 0},
    {"heavy", {.wpm = 15, .weight_units = 0.6}, 0},
    {"light", {.wpm = 25, .weight_units = -0.4}, 0},
    {"Farnsworth, 18 and 10 wpm", {.wpm = 18, .spacing = 3.1}, 0},
    {"Farnsworth, 18 and 5 wpm", {.wpm = 18, .spacing = 7.8}, 0},
    {"a good straight key", {.wpm = 14, .unsteadiness = 0.1}, 1},
    {"a poor straight key", {.wpm = 12, .unsteadiness = 0.2}, 6},
    {"a bug with a swing",
     {.wpm = 24, .weight_units = -0.2, .ratio = 4.6, .unsteadiness = 0.12},
     2},
    {"crowded and hurrying",
     {.wpm = 18, .ratio = 2.6, .spacing = 0.8, .unsteadiness = 0.1, .speeding = 0.6},
     3},
};

static key_log keyed;
static char text[MAX_TEXT];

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

START_TEST(habits_are_learned_with_no_help_from_a_language)
{
    const size_t seeds = 4;
    double percent = 0;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        dice rng = {seed};
        char *traffic = random_traffic(300, &rng);
        sender_send(&test_senders[_i], traffic, &keyed, &rng);
        read_keying(&keyed, text);
        percent += error_percent(traffic, text) / (double)seeds;
        free(traffic);
    }
    ck_assert_msg(percent <= test_senders[_i].most_percent, "%s: %.1f %%", test_senders[_i].name,
                  percent);
}
END_TEST

START_TEST(the_speed_may_jump_between_words)
{
    dice rng = {1};
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 24}, "N1CALL", 0, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 42}, "5NN", 0.35, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 18}, "0123", 0.4, &keyed, &rng);
    fist_send(&(test_fist){.wpm = 30}, "TU TEST", 0.45, &keyed, &rng);
    read_keying(&keyed, text);
    ck_assert_str_eq(text, "N1CALL 5NN 0123 TU TEST\n");
}
END_TEST

/* Each blip is nearly as long as a dot, but lies where this sender would put none. */
START_TEST(a_blip_is_not_an_e)
{
    dice rng = {1};
    const test_fist machine = {.wpm = 22};
    const test_fist blip = {.wpm = 30};
    keyed.count = 0;
    fist_send(&machine, "UP ON THE", 0, &keyed, &rng);
    fist_send(&blip, "E", 0.22, &keyed, &rng);
    fist_send(&machine, "GARAGE", 0.122, &keyed, &rng);
    fist_send(&blip, "E", 0.1, &keyed, &rng);
    fist_send(&machine, "WALL", 0.242, &keyed, &rng);
    read_keying(&keyed, text);
    ck_assert_str_eq(text, "UP ON THE GARAGE WALL\n");
}
END_TEST

START_TEST(a_machine_is_read_however_little_it_sends)
{
    static const char *const overs[] = {"E", "T", "K", "E E", "R R", "TU", "5", "0", "TEST", "MOM"};
    for (size_t i = 0; i < COUNT_OF(overs); i++) {
        keyed.count = 0;
        fist_send(&(test_fist){.wpm = 15 + 5 * _i}, overs[i], 0, &keyed, &(dice){1});
        read_keying(&keyed, text);
        ck_assert_msg(count_errors(overs[i], text) == 0, "%s as %s", overs[i], text);
    }
}
END_TEST

static void count_element(void *count, const morse_element *read)
{
    (void)read;
    ++*(size_t *)count;
}

START_TEST(clear_sending_is_reported_soon_and_any_within_the_limit)
{
    const bool clear = _i == 0;
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = 10, .unsteadiness = clear ? 0 : 0.2}, over, 0, &keyed,
              &(dice){1});
    size_t reported = 0;
    fist *follower = fist_create((speed_prior){20, false}, count_element, &reported);
    for (size_t i = 0; i < keyed.count; i += 2) {
        for (size_t edge = i; edge < i + 2; edge++)
            fist_push(follower,
                      (keyed_run){edge > i, 1e-9 * (double)keyed.at_ns[edge], INFINITY, 0});
        const size_t waiting = i / 2 + 1 - reported;
        ck_assert_uint_le(waiting, clear && i / 2 > FIST_MAX_WAITING ? 4 : FIST_MAX_WAITING);
    }
    fist_flush(follower);
    ck_assert_uint_eq(reported, keyed.count / 2);
    fist_destroy(follower);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_fist_is_read_from_its_first_letter, 0, COUNT_OF(fists));
    tcase_add_test(tests, another_sender_may_answer_at_another_speed);
    tcase_add_test(tests, holes_and_blips_are_mended);
    tcase_add_loop_test(tests, habits_are_learned_with_no_help_from_a_language, 0, TEST_SENDERS);
    tcase_add_test(tests, the_speed_may_jump_between_words);
    tcase_add_test(tests, a_blip_is_not_an_e);
    tcase_add_loop_test(tests, a_machine_is_read_however_little_it_sends, 0, 4);
    tcase_add_loop_test(tests, clear_sending_is_reported_soon_and_any_within_the_limit, 0, 2);
}
