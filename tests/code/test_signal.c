#include <string.h>

#include "base/numbers.h"
#include "code/signal.h"
#include "support/suite.h"

START_TEST(type_20_channels_lie_150_hz_apart)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    ck_assert(rtty_signal_preset(&signal, "type20:1", NULL));
    ck_assert_double_eq(signal.mark_hz, 340);
    ck_assert(rtty_signal_preset(&signal, "type20:18", NULL));
    ck_assert_double_eq(signal.space_hz, 2960);
}
END_TEST

static const char *const bad_presets[] = {
    "", "hamm", "type20:", "type20:0", "type20:19", "type20:1x"};

START_TEST(an_unknown_preset_is_refused)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    ck_assert(!rtty_signal_preset(&signal, bad_presets[_i], NULL));
}
END_TEST

static const struct {
    rtty_signal signal;
    const char *cause;
} bad_signals[] = {
    {{.mark_hz = 4000}, "sample rate"},
    {{.mark_hz = 3900, .shift_hz = 170}, "space tone"},
    {{.space_hz = 170, .shift_hz = 170}, "mark tone"},
    {{.mark_hz = NAN}, "mark tone"},
    {{.space_hz = -INFINITY}, "space tone"},
    {{.mark_hz = 1000, .space_hz = 1000}, "shift"},
    {{.shift_hz = NAN}, "shift"},
    {{.baud = 1201}, "speed"},
    {{.stop_units = 0.5}, "stop"},
    {{.parity = RTTY_PARITY_ODD}, "parity"},
};

START_TEST(a_bad_field_is_named)
{
    rtty_error error;
    ck_assert(!signal_check(&bad_signals[_i].signal, 8000, &error));
    ck_assert_msg(strstr(error.message, bad_signals[_i].cause), "%s", error.message);
}
END_TEST

static const struct {
    rtty_signal told;
    rtty_code code;
    rtty_usos usos;
    double stop_units;
} usual_values[] = {
    {{.mark_hz = 2125, .space_hz = 2295, .baud = 45.45}, RTTY_CODE_US, RTTY_USOS_ON, 1.5},
    {{.mark_hz = 1314, .space_hz = 1399, .baud = 50.5}, RTTY_CODE_ITA2, RTTY_USOS_OFF, 1.5},
    {{.mark_hz = 1403, .space_hz = 1797, .baud = 50}, RTTY_CODE_TDD, RTTY_USOS_OFF, 2},
    {{.baud = 50, .code = RTTY_CODE_US, .usos = RTTY_USOS_ON}, RTTY_CODE_US, RTTY_USOS_ON, 1.5},
    {{.baud = 110, .code = RTTY_CODE_ASCII8}, RTTY_CODE_ASCII8, RTTY_USOS_ON, 2},
};

START_TEST(what_is_not_told_gets_its_usual_value)
{
    rtty_signal signal = usual_values[_i].told;
    ck_assert(signal_check(&signal, 8000, NULL));
    signal_fill_usual(&signal);
    ck_assert_int_eq(signal.code, usual_values[_i].code);
    ck_assert_int_eq(signal.usos, usual_values[_i].usos);
    ck_assert_double_eq(signal.stop_units, usual_values[_i].stop_units);
}
END_TEST

START_TEST(parity_is_the_bit_above_the_data)
{
    rtty_signal signal = {.code = RTTY_CODE_ASCII7, .parity = RTTY_PARITY_EVEN};
    ck_assert_uint_eq(signal_bits(&signal), 8);
    ck_assert_uint_eq(signal_add_parity(&signal, 'A'), 0x41);
    ck_assert_uint_eq(signal_add_parity(&signal, 'C'), 0xC3);
    signal = (rtty_signal){.code = RTTY_CODE_ASCII8, .parity = RTTY_PARITY_ODD};
    ck_assert_uint_eq(signal_add_parity(&signal, 'A'), 0x141);
}
END_TEST

static const struct {
    rtty_code code;
    const char *reason;
} unsendable[] = {{RTTY_CODE_ANY, "only for listening"},
                  {RTTY_CODE_MORSE, "needs a keyer"},
                  {RTTY_CODE_SAME, "sets off alarms"}};

START_TEST(a_code_that_is_only_received_is_refused_for_sending)
{
    rtty_error error = {0};
    ck_assert(signal_check_sendable(&(rtty_signal){.code = RTTY_CODE_SITOR_B}, &error));
    ck_assert(!signal_check_sendable(&(rtty_signal){.code = unsendable[_i].code}, &error));
    ck_assert_ptr_nonnull(strstr(error.message, unsendable[_i].reason));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_code_that_is_only_received_is_refused_for_sending, 0,
                        COUNT_OF(unsendable));
    tcase_add_test(tests, type_20_channels_lie_150_hz_apart);
    tcase_add_loop_test(tests, an_unknown_preset_is_refused, 0, COUNT_OF(bad_presets));
    tcase_add_loop_test(tests, a_bad_field_is_named, 0, COUNT_OF(bad_signals));
    tcase_add_loop_test(tests, what_is_not_told_gets_its_usual_value, 0, COUNT_OF(usual_values));
    tcase_add_test(tests, parity_is_the_bit_above_the_data);
}
