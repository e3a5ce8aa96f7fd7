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

START_TEST(mixing_in_place_turns_each_sample_and_no_more)
{
    enum { COUNT = 1003 };
    float complex samples[COUNT + 1];
    for (size_t i = 0; i <= COUNT; i++)
        samples[i] = phasor(0, 2);
    mix_with_phasor(samples, COUNT, 100.3, -0.0371, samples);
    for (size_t i = 0; i < COUNT; i++)
        ck_assert_double_lt(
            cabs(samples[i] - 2 * I * cexp(TWO_PI * I * (0.3 - 0.0371 * (double)i))), 1e-5);
    ck_assert(samples[COUNT] == phasor(0, 2));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, mixing_in_place_turns_each_sample_and_no_more);
    tcase_add_loop_test(tests, a_turned_phasor_is_as_exact_as_a_float_allows, 0, 2);
}
