#include <stdio.h>
#include <string.h>

#include "rx/framing/classic/uart.h"
#include "support/suite.h"

enum { UNIT = USUAL_STEPS_PER_UNIT };

/* Each symbol is a unit of mark (1), space (0) or faint space (o), or half a unit of mark (-). */
static size_t draw(const char *symbols, float *line)
{
    size_t count = 0;
    for (; *symbols; symbols++)
        for (int i = 0; i < (*symbols == ' ' ? 0 : *symbols == '-' ? UNIT / 2 : UNIT); i++)
            line[count++] = *symbols == '0' ? -1 : *symbols == 'o' ? -0.05F : 1;
    return count;
}

/* The codes in hexadecimal, with '!' after a framing error. */
static const char *receive(const char *symbols, double range_percent)
{
    static float line[4096];
    static char codes[256];
    static uart stage;
    const pace timing = pace_for(8000, 50);
    uart_init(&stage, &timing, 5, range_percent);
    codes[0] = '\0';
    const size_t count = draw(symbols, line);
    for (size_t step = 0; step + UNIT <= count; step++) {
        slicer_output sliced = {0};
        for (size_t i = 0; i < UNIT; i++)
            sliced.margin += line[step + i] / UNIT;
        uart_character character;
        if (uart_step(&stage, &sliced, &character))
            snprintf(codes + strlen(codes), 8, "%02X%s ", character.code,
                     character.framing_error ? "!" : "");
    }
    return codes;
}

START_TEST(any_stop_from_one_unit_will_do)
{
    ck_assert_str_eq(receive("11 0010101 0101011- 01000011 0000001 111111111 0111111 111", 50),
                     "0A 15 01 00 1F ");
}
END_TEST

START_TEST(a_faint_start_is_passed_over_for_the_true_one)
{
    ck_assert_str_eq(receive("111 o1 0101011 111111", 50), "15 ");
}
END_TEST

START_TEST(a_spoilt_stop_in_a_rhythm_is_a_framing_error)
{
    ck_assert_str_eq(receive("11 0100001 0100001 0100001 0100001 0100001 0110000 0100001 111", 50),
                     "01 01 01 01 01 03! 01 ");
}
END_TEST

START_TEST(an_idle_line_after_a_rhythm_prints_nothing)
{
    ck_assert_str_eq(receive("11 0100001 0100001 0100001 0100001 111111111111111", 50),
                     "01 01 01 01 ");
}
END_TEST

START_TEST(the_range_finder_moves_the_sampling_point)
{
    ck_assert_str_eq(receive("11 0010101 1111", 15), "0A ");
    ck_assert_str_eq(receive("11 0010101 1111", 85), "0A ");
    ck_assert_str_ne(receive("11 0010101 1111", 100), "0A ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, any_stop_from_one_unit_will_do);
    tcase_add_test(tests, a_faint_start_is_passed_over_for_the_true_one);
    tcase_add_test(tests, a_spoilt_stop_in_a_rhythm_is_a_framing_error);
    tcase_add_test(tests, an_idle_line_after_a_rhythm_prints_nothing);
    tcase_add_test(tests, the_range_finder_moves_the_sampling_point);
}
