#include <string.h>

#include "support/suite.h"
#include "tx/framer.h"

static framer line;

/* At 50 Bd with one stop unit, so that every element is a unit of 20 ms. */
static void set_up(rtty_code code, double lead_s, double tail_s, bool diddle)
{
    framer_init(&line, &(rtty_signal){.code = code, .baud = 50, .stop_units = 1},
                &(rtty_transmitter_config){.lead_s = lead_s, .tail_s = tail_s, .diddle = diddle});
}

static const char *next_states(size_t most)
{
    static char states[256];
    line_element element;
    size_t count = 0;
    while (count < most && framer_next(&line, &element))
        states[count++] = ".10"[element.state];
    states[count] = '\0';
    return states;
}

static double seconds_of(line_state state, line_element *element)
{
    double seconds = 0;
    for (; element->state == state; framer_next(&line, element))
        seconds += element->seconds;
    return seconds;
}

START_TEST(a_character_is_a_start_its_bits_lowest_first_and_a_stop)
{
    set_up(RTTY_CODE_US, 0, 0, true);
    keyboard_write(&line.keys, "A", 1);
    framer_end(&line);
    ck_assert_str_eq(next_states(99), "1"
                                      "0111111"
                                      "0110001"
                                      ".");
}
END_TEST

START_TEST(an_idle_line_diddles_or_rests_at_mark)
{
    set_up(RTTY_CODE_US, 0, 0, true);
    ck_assert_str_eq(next_states(15), "101111110111111");
    set_up(RTTY_CODE_US, 0, 0, false);
    ck_assert_str_eq(next_states(8), "11111111");
}
END_TEST

START_TEST(a_text_telephone_falls_silent_when_idle)
{
    set_up(RTTY_CODE_TDD, RTTY_USUAL_TIME, RTTY_USUAL_TIME, true);
    keyboard_write_code(&line.keys, 0);
    line_element element;
    framer_next(&line, &element);
    ck_assert_double_eq_tol(seconds_of(LINE_MARK, &element), 0.15, 1e-9);
    seconds_of(LINE_SPACE, &element);
    ck_assert_double_eq_tol(seconds_of(LINE_MARK, &element), 0.02 + 0.3, 1e-9);
    ck_assert_str_eq(next_states(3), "...");
    keyboard_write(&line.keys, "E", 1);
    ck_assert_str_eq(next_states(21), "1111111"
                                      "0111111"
                                      "0100001");
}
END_TEST

START_TEST(test_signals_last_as_long_as_asked)
{
    static const char *const expected[] = {"11111.", "10000.", "10101.",
                                           "1"
                                           "0111111"
                                           "0010101"
                                           "0101011"
                                           "."};
    set_up(RTTY_CODE_US, 0, 0, true);
    for (rtty_test test = RTTY_TEST_MARK; test <= RTTY_TEST_RY; test++) {
        framer_begin(&line);
        line.test = test;
        line.test_left_s = 0.07;
        framer_end(&line);
        ck_assert_str_eq(next_states(99), expected[test]);
    }
}
END_TEST

START_TEST(bytes_count_as_sent_after_their_stop)
{
    set_up(RTTY_CODE_US, 0, 0, false);
    keyboard_write(&line.keys, "éB*", 4);
    next_states(1 + 7 + 7);
    ck_assert_uint_eq(line.bytes_sent, 0);
    next_states(1);
    ck_assert_uint_eq(line.bytes_sent, 2);
    next_states(7);
    ck_assert_uint_eq(line.bytes_sent, 4);
}
END_TEST

START_TEST(an_abort_ends_at_once_and_another_transmission_can_follow)
{
    set_up(RTTY_CODE_US, 0, 1, true);
    keyboard_write(&line.keys, "ABC", 3);
    next_states(10);
    framer_abort(&line);
    ck_assert_str_eq(next_states(99), ".");
    ck_assert_uint_eq(line.bytes_sent, 3);
    keyboard_write(&line.keys, "E", 1);
    framer_begin(&line);
    ck_assert_str_eq(next_states(15), "1"
                                      "0111111"
                                      "0100001");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_character_is_a_start_its_bits_lowest_first_and_a_stop);
    tcase_add_test(tests, an_idle_line_diddles_or_rests_at_mark);
    tcase_add_test(tests, a_text_telephone_falls_silent_when_idle);
    tcase_add_test(tests, test_signals_last_as_long_as_asked);
    tcase_add_test(tests, bytes_count_as_sent_after_their_stop);
    tcase_add_test(tests, an_abort_ends_at_once_and_another_transmission_can_follow);
}
