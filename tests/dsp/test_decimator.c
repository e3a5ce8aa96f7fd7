#include <string.h>

#include "base/numbers.h"
#include "dsp/decimator.h"
#include "support/suite.h"

enum { RATE_HZ = 48000, FLAT_HZ = 3000, TOP_HZ = 3500, FACTOR = 6, COUNT = 9600 };

static float in[COUNT];
static float out[COUNT];

static size_t decimate_tone(double tone_hz, size_t block)
{
    for (size_t i = 0; i < COUNT; i++)
        in[i] = (float)cos(TWO_PI * tone_hz * (double)i / RATE_HZ);
    decimator *filter = decimator_create(RATE_HZ, FACTOR, FLAT_HZ, TOP_HZ);
    size_t made = 0;
    for (size_t done = 0; done < COUNT; done += block)
        made += decimator_run(filter, in + done, min_size(block, COUNT - done), out + made);
    decimator_destroy(filter);
    return made;
}

START_TEST(the_rate_stays_high_enough_for_the_tones)
{
    ck_assert_uint_eq(decimator_factor(RATE_HZ, TOP_HZ), FACTOR);
    ck_assert_uint_eq(decimator_factor(44100, TOP_HZ), 5);
    ck_assert_uint_eq(decimator_factor(11025, TOP_HZ), 1);
    ck_assert_uint_eq(decimator_factor(RATE_HZ, 10000), 2);
}
END_TEST

START_TEST(a_tone_in_the_band_keeps_its_level_and_time)
{
    static const size_t blocks[] = {1, 7, 5000};
    const size_t made = decimate_tone(FLAT_HZ, blocks[_i]);
    ck_assert_uint_gt(made, COUNT / FACTOR - 20);
    for (size_t i = 50; i < made; i++)
        ck_assert_float_eq_tol(out[i], in[i * FACTOR], 0.003F);
}
END_TEST

START_TEST(the_top_of_the_band_droops_by_less_than_3_db)
{
    const size_t made = decimate_tone(TOP_HZ, COUNT);
    for (size_t i = 50; i < made; i++)
        ck_assert_float_eq_tol(out[i], 0.85F * in[i * FACTOR], 0.14F);
}
END_TEST

START_TEST(how_the_input_is_cut_changes_no_bit)
{
    static float whole[COUNT];
    const size_t made = decimate_tone(1000, COUNT);
    memcpy(whole, out, sizeof whole);
    ck_assert_uint_eq(decimate_tone(1000, 37), made);
    ck_assert_mem_eq(out, whole, made * sizeof(float));
}
END_TEST

START_TEST(a_tone_that_would_fold_into_the_band_is_gone)
{
    const size_t made = decimate_tone(8000 - TOP_HZ, COUNT);
    for (size_t i = 50; i < made; i++)
        ck_assert_float_eq_tol(out[i], 0, 0.002F);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_rate_stays_high_enough_for_the_tones);
    tcase_add_loop_test(tests, a_tone_in_the_band_keeps_its_level_and_time, 0, 3);
    tcase_add_test(tests, the_top_of_the_band_droops_by_less_than_3_db);
    tcase_add_test(tests, how_the_input_is_cut_changes_no_bit);
    tcase_add_test(tests, a_tone_that_would_fold_into_the_band_is_gone);
}
