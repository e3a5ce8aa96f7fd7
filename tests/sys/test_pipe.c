#include <string.h>
#include <sys/resource.h>

#include "support/suite.h"
#include "sys/pipe.h"

START_TEST(a_want_of_descriptors_is_reported_with_its_cure)
{
    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_NOFILE, &usual), 0);
    int ends[2];
    rtty_error error = {0};
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, usual.rlim_max});
    const bool opened = pipe_open(ends, &error);
    setrlimit(RLIMIT_NOFILE, &usual);
    ck_assert(!opened);
    ck_assert_ptr_nonnull(strstr(error.message, "raise the limit on open files"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_want_of_descriptors_is_reported_with_its_cure);
}
