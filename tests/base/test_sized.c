#include "base/sized.h"
#include "support/suite.h"

typedef struct {
    size_t size;
    double first;
} older;

typedef struct {
    size_t size;
    double first;
    double added;
} newer;

START_TEST(an_older_caller_gets_the_default_of_a_new_field)
{
    const older given = {sizeof given, 1};
    newer used = {sizeof used, 0, 7};
    ck_assert(sized_copy(&used, &given, NULL));
    ck_assert_uint_eq(used.size, sizeof used);
    ck_assert_double_eq(used.first, 1);
    ck_assert_double_eq(used.added, 7);
}
END_TEST

START_TEST(a_struct_with_no_size_is_refused)
{
    const older given = {0};
    newer used = {sizeof used, 0, 7};
    rtty_error error;
    ck_assert(!sized_copy(&used, &given, &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_SETTING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_older_caller_gets_the_default_of_a_new_field);
    tcase_add_test(tests, a_struct_with_no_size_is_refused);
}
