#include <string.h>

#include "station/macro.h"
#include "support/suite.h"

static char text[MACRO_BYTES];

START_TEST(every_field_is_filled_in)
{
    contact who = {.call = "N0CALL", .other = "N1CALL", .serial = 9};
    const time_t five_past_six = 18 * 3600 + 5 * 60;
    ck_assert(macro_expand("{tx}{OTHER} DE {call}\\n{serial}{next} {serial} {time}Z{rx}", &who,
                           five_past_six, text, NULL));
    ck_assert_str_eq(text, "\1N1CALL DE N0CALL\n009 010 1805Z\2");
    ck_assert_uint_eq(who.serial, 10);
}
END_TEST

START_TEST(a_macro_that_lacks_a_call_changes_nothing)
{
    contact who = {.call = "N0CALL", .serial = 1};
    rtty_error error;
    ck_assert(!macro_expand("{next}{other}", &who, 0, text, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "Ctrl-O"));
    ck_assert_uint_eq(who.serial, 1);
}
END_TEST

START_TEST(the_serial_number_moves_on_once_for_each_contact)
{
    contact who = {.other = "N1CALL", .serial = 7, .report = "579", .exchange = "05 NY"};
    ck_assert(macro_expand("{rst} {exch} {serial}{log}", &who, 0, text, NULL));
    ck_assert_str_eq(text, "579 05 NY 007\3");
    ck_assert(macro_expand(_i ? "{next}" : "", &who, 0, text, NULL));
    ck_assert_uint_eq(who.last_serial, 7);
    contact_finish(&who);
    contact_finish(&who);
    ck_assert_uint_eq(who.serial, 8);
    ck_assert_str_eq(who.other, "");
}
END_TEST

START_TEST(what_was_received_starts_with_a_report)
{
    contact who = {0};
    ck_assert(contact_parse_received(&who, " 5nn  14 dx", NULL));
    ck_assert(!contact_parse_received(&who, "042", NULL));
    ck_assert(!contact_parse_received(&who, "599 K\303\226LN", NULL));
    ck_assert_str_eq(who.report_received, "5NN");
    ck_assert_str_eq(who.exchange_received, "14 DX");
}
END_TEST

START_TEST(a_control_code_cannot_key_the_radio)
{
    contact who = {0};
    ck_assert(macro_expand("A\1B", &who, 0, text, NULL));
    ck_assert_str_eq(text, "A B");
}
END_TEST

START_TEST(bad_macros_are_refused)
{
    ck_assert(!macro_check("{call", NULL));
    ck_assert(!macro_check("{name}", NULL));
    memset(text, 'A', MACRO_BYTES - 4);
    memcpy(text + MACRO_BYTES - 7, "{time}", 7);
    ck_assert(macro_check(text, NULL));
    static char longer[MACRO_BYTES + 1];
    memset(longer, 'A', MACRO_BYTES);
    ck_assert(!macro_check(longer, NULL));
}
END_TEST

START_TEST(a_call_sign_is_kept_in_capitals)
{
    char call[CALL_BYTES] = "";
    ck_assert(call_parse("vk9/n0call", call, NULL));
    ck_assert(!call_parse("N0 CALL", call, NULL));
    ck_assert(!call_parse("N0CALLN0CALLN0CALLN0CALL", call, NULL));
    ck_assert_str_eq(call, "VK9/N0CALL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_field_is_filled_in);
    tcase_add_test(tests, a_macro_that_lacks_a_call_changes_nothing);
    tcase_add_loop_test(tests, the_serial_number_moves_on_once_for_each_contact, 0, 2);
    tcase_add_test(tests, what_was_received_starts_with_a_report);
    tcase_add_test(tests, a_control_code_cannot_key_the_radio);
    tcase_add_test(tests, bad_macros_are_refused);
    tcase_add_test(tests, a_call_sign_is_kept_in_capitals);
}
