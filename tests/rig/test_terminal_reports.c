#include <string.h>

#include "base/numbers.h"
#include "rig/terminal_reports.h"
#include "support/suite.h"

#define CSI "\033["
#define KITTY CSI "?15u" CSI "?62;c"
#define DOT_DOWN CSI "91u"
#define TEN "1111111111"

/* What is seen: the closed paddles at each change, as a digit, and ^C, ^Z or ^\ as a letter. */
static const struct {
    const char *name, *sent, *seen;
} cases[] = {
    {"a squeeze", KITTY DOT_DOWN CSI "93;1:1u" CSI "91;1:3u" CSI "93;1:3u", "1320"},
    {"the arrows", KITTY CSI "D" CSI "1;1:2D" CSI "1;1:3D" CSI "1;129C" CSI "1;129:3C", "1020"},
    {"a German keyboard", KITTY CSI "252::91u" CSI "252::91;1:3u", "10"},
    {"a release with Shift down", KITTY DOT_DOWN CSI "91:123;2:3u", "10"},
    {"other keys", KITTY DOT_DOWN CSI "97u" CSI "97;1:3u" CSI "15~" CSI "I", "1"},
    {"keys that will have no release", CSI "?62c" DOT_DOWN CSI "D[", ""},
    {"a terminal with half of the protocol", CSI "?1u" CSI "?62c" DOT_DOWN, ""},
    {"the focus leaves, and the key repeats", KITTY DOT_DOWN CSI "O" CSI "91;1:2u", "10"},
    {"a release that is cut short", KITTY DOT_DOWN CSI "91;" CSI "I", "10"},
    {"a release that has lost its start", KITTY DOT_DOWN "91;1:3u", "10"},
    {"a report with no end", KITTY DOT_DOWN CSI TEN TEN TEN TEN TEN TEN TEN, "10"},
    {"a number that would wrap to a paddle's", KITTY CSI "18446744073709551707u", ""},
    {"the mouse", CSI "<0;5;5M" CSI "<18;5;5M" CSI "<0;9;9m" CSI "<2;9;9m", "1320"},
    {"its wheel and middle button", CSI "<64;5;5M" CSI "<66;5;5M" CSI "<1;5;5M", ""},
    {"a release of no button in particular", CSI "<2;5;5M" CSI "<3;5;5m", "20"},
    {"signals", KITTY CSI "99;5u" CSI "122;69u" CSI "92;5u" CSI "1089::99;5u", "CZQC"},
    {"not signals", KITTY CSI "99u" CSI "99;5:3u" CSI "99;6u", ""},
};

START_TEST(each_stream_of_reports_moves_the_paddles)
{
    terminal_reports reports = {0};
    char seen[32] = "";
    size_t count = 0;
    for (const char *next = cases[_i].sent; *next; next++) {
        const unsigned before = reports.closed;
        const typed_signal typed = terminal_reports_take(&reports, (uint8_t)*next);
        if (typed != TYPED_NOTHING)
            seen[count++] = " CZQ"[typed];
        if (reports.closed != before)
            seen[count++] = (char)('0' + reports.closed);
    }
    ck_assert_msg(strcmp(seen, cases[_i].seen) == 0, "%s: saw %s", cases[_i].name, seen);
}
END_TEST

static const struct {
    const char *sent;
    int steps;
} speed_keys[] = {
    {"++-=" CSI "A" CSI "A" CSI "B", 3},
    {KITTY CSI "A" CSI "1;1:2A" CSI "1;1:3A", 2},
    {KITTY CSI "45u" CSI "45;1:3u" CSI "57412u" CSI "57412;1:2u" CSI "61:43;2u", -2},
    {KITTY CSI "43::93u", 0}, /* the dash paddle of a German keyboard */
};

START_TEST(the_arrows_and_plus_and_minus_step_the_speed)
{
    terminal_reports reports = {0};
    for (const char *next = speed_keys[_i].sent; *next; next++)
        terminal_reports_take(&reports, (uint8_t)*next);
    ck_assert_int_eq(reports.speed_steps, speed_keys[_i].steps);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_arrows_and_plus_and_minus_step_the_speed, 0,
                        COUNT_OF(speed_keys));
    tcase_add_loop_test(tests, each_stream_of_reports_moves_the_paddles, 0, COUNT_OF(cases));
}
