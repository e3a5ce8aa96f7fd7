#include <fftw3.h>
#include <pthread.h>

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

/* FFTW's OpenMP library defines this as empty too. The real lock is tried in tests/library. */
void fftwf_make_planner_thread_safe(void)
{
}

static void *create_many(void *context)
{
    enum { LARGEST_SIZE = 1024 };
    for (size_t size = 2; size <= LARGEST_SIZE; size += 2) {
        spectrum *transform = spectrum_create(size);
        ck_assert_ptr_nonnull(transform);
        spectrum_destroy(transform);
    }
    return context;
}

START_TEST(threads_may_create_at_once_though_fftw_has_no_lock)
{
    pthread_t other;
    ck_assert_int_eq(pthread_create(&other, NULL, create_many, NULL), 0);
    create_many(NULL);
    pthread_join(other, NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sine_reads_its_amplitude_squared_and_spreads_as_stated, 1, 3);
    tcase_add_test(tests, threads_may_create_at_once_though_fftw_has_no_lock);
}
