#include <string.h>

#include "base/numbers.h"
#include "rig/wiring.h"
#include "support/suite.h"

static const struct {
    const char *text;
    rig_wiring rig;
} radios[] = {
    {"rigctld", {2, "127.0.0.1:4532", ""}},
    {"RIGCTLD,data", {2, "127.0.0.1:4532", "data"}},
    {"rigctld:shack:4600", {2, "shack:4600", ""}},
    {"rigctld:[::1]:4600,data", {2, "[::1]:4600", "data"}},
    {"hamlib:3073:/dev/a:b,serial_speed=9600,data", {3073, "/dev/a:b", "serial_speed=9600,data"}},
    {"none", {0, "", ""}},
};

START_TEST(a_radio_is_parsed)
{
    ptt_wiring ptt;
    ck_assert(parse_ptt_wiring(radios[_i].text, &ptt, NULL));
    ck_assert_uint_eq(ptt.rig.model, radios[_i].rig.model);
    ck_assert_str_eq(ptt.rig.address, radios[_i].rig.address);
    ck_assert_str_eq(ptt.rig.settings, radios[_i].rig.settings);
    ck_assert_int_eq(ptt.line.pin, PIN_NONE);
}
END_TEST

START_TEST(a_line_is_parsed)
{
    line_wiring line;
    ck_assert(parse_line_wiring("-DTR:/dev/a:b,c", &line, NULL));
    ck_assert(line.pin == PIN_DTR && line.inverted);
    ck_assert_str_eq(line.device, "/dev/a:b,c");
    ck_assert(parse_line_wiring("txd:x", &line, NULL));
    ck_assert(line.pin == PIN_TXD && !line.inverted);
}
END_TEST

static const char *const nonsense[] = {"",
                                       "rts",
                                       "rts:",
                                       "cts:/dev/x",
                                       "txd:/dev/x",
                                       "rigctld:",
                                       "rigctldx",
                                       "rigctld:shack",
                                       "rigctld::4532",
                                       "rigctld:a:65536",
                                       "rigctld:a:",
                                       "rigctld:a:-1",
                                       "hamlib:",
                                       "hamlib:1",
                                       "hamlib:x:/dev/x",
                                       "hamlib:0:/dev/x",
                                       "hamlib:1:",
                                       "/dev/ttyUSB0"};

START_TEST(nonsense_is_refused)
{
    ptt_wiring ptt;
    rtty_error error;
    ck_assert(!parse_ptt_wiring(nonsense[_i], &ptt, &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_SETTING);
}
END_TEST

START_TEST(a_long_name_is_refused_and_not_cut)
{
    char text[WIRING_NAME_BYTES + 5] = "rts:";
    memset(text + 4, 'x', WIRING_NAME_BYTES);
    line_wiring line;
    ck_assert(!parse_line_wiring(text, &line, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_radio_is_parsed, 0, COUNT_OF(radios));
    tcase_add_test(tests, a_line_is_parsed);
    tcase_add_loop_test(tests, nonsense_is_refused, 0, COUNT_OF(nonsense));
    tcase_add_test(tests, a_long_name_is_refused_and_not_cut);
}
