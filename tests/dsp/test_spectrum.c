#include "base/numbers.h"
#include "dsp/spectrum.h"
#include "support/suite.h"

enum { SPAN = 256, BIN = 40 };

START_TEST(a_sine_reads_its_amplitude_squared_and_spreads_as_stated)
{
    const size_t padding = (size_t)_i;
    float samples[SPAN];
    for (int i = 0; i < SPAN; i++)
        samples[i] = (float)(0.5 * sin(TWO_PI * BIN * i / SPAN));
    float power[SPAN + 1];
    spectrum *transform = spectrum_create_padded(SPAN, padding * SPAN);
    spectrum_power(transform, samples, power);
    spectrum_destroy(transform);

    double total = 0;
    for (size_t i = 0; i <= padding * SPAN / 2; i++)
        total += power[i];
    ck_assert_float_eq_tol(power[padding * BIN], 0.25F, 1e-4F);
    ck_assert_double_eq_tol(total, 0.25 * SPECTRUM_NOISE_BINS * (double)padding, 1e-3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sine_reads_its_amplitude_squared_and_spreads_as_stated, 1, 3);
}
