#include <string.h>

#include "base/numbers.h"
#include "cw/keyer/script.h"
#include "support/dice.h"
#include "support/suite.h"

/* Returns the steps, written out again, or else the error message. */
static const char *parse(const char *bytes, size_t count)
{
    static rtty_error error;
    static char steps[1000];
    script_parser parser = {0};
    *steps = '\0';
    for (size_t i = 0; i <= count; i++) {
        const script_result result = i < count ? script_parse(&parser, (uint8_t)bytes[i], &error)
                                               : script_parse_end(&parser, &error);
        if (result == SCRIPT_BAD)
            return error.message;
        if (result == SCRIPT_STEP)
            script_format(parser.step, steps + strlen(steps));
    }
    return steps;
}

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t count;
} saved_forms[] = {
    {BYTES("1 dot\n2.5 off\n")},
    {BYTES("version 1\n1 dot\n2.5 off")},
    {BYTES("# caf\351\r\n\r\n VERSION  1 \r\n  001\tDot # first\r\n2.500 OFF\r\n\r\n")},
    {BYTES("\357\273\2771\302\240dot\r2.5\240off\r")},
    {BYTES("\377\3761\0 \0d\0o\0t\0\n\0002\0.\0005\0 \0o\0f\0f\0")},
    {BYTES("\0001\0 \0d\0o\0t\0\n\0002\0.\0005\0 \0o\0f\0f")},
};

START_TEST(every_way_of_saving_a_script_gives_the_same_steps)
{
    ck_assert_str_eq(parse(saved_forms[_i].bytes, saved_forms[_i].count), "1 dot\n2.5 off\n");
}
END_TEST

static const char *const bad[][2] = {
    {"0 dot\n\n5 dit\n", "line 3, '5 dit', is not a step"},
    {"0 dot\r\n9 off\r\n8 dot", "line 3, '8 dot', makes time run backwards"},
    {"-1 dot", "line 1, '-1 dot', is not a step"},
    {"1,5 dot", "line 1, '1,5 dot', is not a step"},
    {"1e3 dot", "line 1, '1e3 dot', is not a step"},
    {"nan dot", "line 1, 'nan dot', is not a step"},
    {"5", "line 1, '5', is not a step"},
    {"5 dot dash", "line 1, '5 dot dash', is not a step"},
    {"5 \033[2J", "line 1, '5 ?[2j', is not a step"},
    {"99999999999999999999999999 dot", "is later than"},
    {"version 2\n0 dot", "line 1, 'version 2', is not version 1"},
    {"0 wpm 76", "line 1, '0 wpm 76', is not a speed"},
    {"0 wpm 12.5", "line 1, '0 wpm 12.5', is not a speed"},
    {"0 dot\nversion 1", "line 2, 'version 1', is not a step"},
    {"0 dot 1 off 2 dot 3 off 4 dot 5 off 6 dot 7 off 8 dot 9 off 10 dot 11 off 12 dot 13 off",
     "runs past 80"},
};

START_TEST(a_bad_line_is_refused_by_its_number)
{
    const char *message = parse(bad[_i][0], strlen(bad[_i][0]));
    ck_assert_msg(strstr(message, bad[_i][1]), "said: %s", message);
}
END_TEST

START_TEST(a_saved_step_is_read_back_exactly)
{
    dice rng = {1};
    for (int i = 0; i < 1000; i++) {
        const script_step step = {(int64_t)dice_below(&rng, 1000000) * (i % 2 ? 999999937 : 100000),
                                  dice_below(&rng, 4)};
        char line[SCRIPT_MAX_LINE];
        script_format(step, line);
        script_parser parser = {0};
        for (const char *byte = line; *byte; byte++)
            script_parse(&parser, (uint8_t)*byte, NULL);
        ck_assert(parser.step.time_ns == step.time_ns && parser.step.paddles == step.paddles);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_way_of_saving_a_script_gives_the_same_steps, 0,
                        COUNT_OF(saved_forms));
    tcase_add_loop_test(tests, a_bad_line_is_refused_by_its_number, 0, COUNT_OF(bad));
    tcase_add_test(tests, a_saved_step_is_read_back_exactly);
}
