#include "dsp/phasor.h"
#include "support/suite.h"

START_TEST(a_turned_phasor_is_as_exact_as_a_float_allows)
{
    for (int i = -5000; i <= 5000; i++) {
        const double cycles = 1e6 * _i + i / 2000.0;
        ck_assert_double_lt(cabs(turned(cycles) - cexp(I * TWO_PI * (i / 2000.0))), 4e-7);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_turned_phasor_is_as_exact_as_a_float_allows, 0, 2);
}
