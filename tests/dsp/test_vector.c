#include <math.h>

#include "dsp/vector.h"
#include "support/suite.h"

START_TEST(the_quick_logarithm_is_within_its_bound)
{
    for (int i = -4000; i <= 4000; i++)
        ck_assert_float_eq_tol(quick_log(expf((float)i / 100)), (float)i / 100, 0.001F);
}
END_TEST

START_TEST(two_dot_products_at_once_equal_each_alone)
{
    enum { COUNT = 3 * DOT_STRIDE };
    float a[COUNT + 2];
    double exact = 0;
    for (int i = 0; i < COUNT + 2; i++)
        a[i] = sinf((float)(i * i));
    for (int i = 0; i < COUNT; i++)
        exact += (double)a[i] * a[i + 1];
    float both[2];
    dot_products(a, a + 1, a + 2, COUNT, both);
    ck_assert_double_eq_tol(both[0], exact, 1e-5);
    ck_assert_float_eq(both[0], dot_product(a, a + 1, COUNT));
    ck_assert_float_eq(both[1], dot_product(a, a + 2, COUNT));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_quick_logarithm_is_within_its_bound);
    tcase_add_test(tests, two_dot_products_at_once_equal_each_alone);
}
