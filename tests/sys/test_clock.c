#include "support/suite.h"
#include "sys/clock.h"

START_TEST(the_calendar_goes_on_where_32_bits_of_seconds_end)
{
    const utc_stamp last = utc_stamp_of(0x1p31 - 1);
    const utc_stamp next = utc_stamp_of(0x1p31);
    ck_assert_str_eq(last.text, "2038-01-19T03:14:07Z");
    ck_assert_str_eq(next.text, "2038-01-19T03:14:08Z");
}
END_TEST

START_TEST(an_offset_is_rounded_before_it_is_split)
{
    const offset_stamp plain = offset_stamp_of(3723.44);
    const offset_stamp carried = offset_stamp_of(3599.96);
    ck_assert_str_eq(plain.text, "01:02:03.4");
    ck_assert_str_eq(carried.text, "01:00:00.0");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_offset_is_rounded_before_it_is_split);
    tcase_add_test(tests, the_calendar_goes_on_where_32_bits_of_seconds_end);
}
