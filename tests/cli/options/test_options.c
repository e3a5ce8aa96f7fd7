#include <stdio.h>
#include <string.h>

#include "cli/options/signal.h"
#include "support/suite.h"

static const command subject = {
    .name = "subject", .operands = "[TEXT...]", .groups = {&signal_options}};
static invocation *call;

static bool parse(const char *line)
{
    static char text[200];
    static char *words[20];
    size_t count = 0;
    snprintf(text, sizeof text, "%s", line);
    for (char *word = strtok(text, " "); word; word = strtok(NULL, " "))
        words[count++] = word;
    words[count] = NULL;
    call = invocation_create(&subject, NULL);
    return invocation_parse(call, words, count, NULL);
}

static void configure(const char *name, const char *value)
{
    ck_assert(invocation_set(call, name, value, ORIGIN_CONFIG, NULL));
}

static rtty_signal told(void)
{
    rtty_signal signal;
    ck_assert(signal_to_receive(call, &signal, NULL));
    return signal;
}

static void forget_call(void)
{
    invocation_destroy(call);
}

START_TEST(options_and_operands_mix_in_every_form)
{
    ck_assert(parse("A -vM1500 - --shift -200 -5 --baud=50 --reverse --no-reverse -- --help"));
    const char *const *operands = operands_of(call);
    ck_assert_uint_eq(operand_count(call), 4);
    ck_assert_str_eq(operands[1], "-");
    ck_assert_str_eq(operands[2], "-5");
    ck_assert_str_eq(operands[3], "--help");
    ck_assert_ptr_null(operands[4]);
    ck_assert(((const general_values *)values_of(call, &general_options))->verbose);
    ck_assert(told().mark_hz == 1500 && told().space_hz == 1300 && told().baud == 50);
}
END_TEST

static const char *const mistakes[] = {"--bau 50", "--baud",       "--no-baud",
                                       "-x",       "--reverse=up", "--code u"};

START_TEST(mistakes_are_refused)
{
    ck_assert(!parse(mistakes[_i]));
}
END_TEST

START_TEST(the_command_line_beats_the_configuration)
{
    ck_assert(parse("--baud 75"));
    configure("baud", "50");
    configure("stop", "2");
    ck_assert(!invocation_set(call, "baud", "fast", ORIGIN_CONFIG, NULL));
    ck_assert(told().baud == 75 && told().stop_units == 2);
    ck_assert_int_eq(origin_of(call, "baud"), ORIGIN_COMMAND_LINE);
    ck_assert_int_eq(origin_of(call, "stop"), ORIGIN_CONFIG);
    ck_assert_int_eq(origin_of(call, "mark"), ORIGIN_DEFAULT);
}
END_TEST

START_TEST(a_typed_preset_sets_aside_configured_tones)
{
    ck_assert(parse("--preset tdd"));
    configure("mark", "1275");
    ck_assert(told().mark_hz == 1400 && told().space_hz == 1800);
}
END_TEST

START_TEST(a_typed_shift_moves_a_configured_space)
{
    ck_assert(parse("--shift 850"));
    configure("mark", "1275");
    configure("space", "1445");
    ck_assert(told().mark_hz == 1275 && told().space_hz == 2125);
}
END_TEST

START_TEST(reverse_has_nothing_to_swap_until_tones_are_told)
{
    ck_assert(parse("--preset weather --reverse"));
    ck_assert(told().mark_hz == 0 && told().space_hz == 0 && told().shift_hz == 450);
}
END_TEST

START_TEST(usos_auto_keeps_the_presets_habit_and_learns)
{
    ck_assert(parse(_i ? "--preset weather --usos on" : "--preset weather --usos auto"));
    ck_assert_int_eq(told().usos, _i ? RTTY_USOS_ON : RTTY_USOS_OFF);
    ck_assert_int_eq(signal_usos_is_told(call), _i);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, forget_call);
    tcase_add_test(tests, options_and_operands_mix_in_every_form);
    tcase_add_loop_test(tests, mistakes_are_refused, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, the_command_line_beats_the_configuration);
    tcase_add_test(tests, a_typed_preset_sets_aside_configured_tones);
    tcase_add_test(tests, a_typed_shift_moves_a_configured_space);
    tcase_add_test(tests, reverse_has_nothing_to_swap_until_tones_are_told);
    tcase_add_loop_test(tests, usos_auto_keeps_the_presets_habit_and_learns, 0, 2);
}
