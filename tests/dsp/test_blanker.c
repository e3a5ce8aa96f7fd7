#include <string.h>

#include "base/numbers.h"
#include "dsp/blanker.h"
#include "support/dice.h"
#include "support/suite.h"

enum { CELL = 8, BLOCK = CELL * BLANKER_BLOCK_CELLS, COUNT = 9 * BLOCK, EVENT = 4 * BLOCK + 100 };

static float audio[COUNT];

static void fill_with_noise(void)
{
    dice rng = {1};
    for (size_t i = 0; i < COUNT; i++)
        audio[i] = (float)dice_gaussian(&rng);
}

static double energy(size_t from, size_t count)
{
    double sum = 0;
    for (size_t i = from; i < from + count; i++)
        sum += audio[i] * audio[i];
    return sum;
}

/* Blanks the audio in place, and gives the share of a stretch's energy that is left. */
static double share_left(size_t from, size_t count)
{
    const double before = energy(from, count);
    blanker *filter = blanker_create(CELL);
    ck_assert_ptr_null(blanker_run(filter, audio));
    for (size_t at = BLOCK; at < COUNT; at += BLOCK)
        memcpy(audio + at - BLOCK, blanker_run(filter, audio + at), sizeof(float[BLOCK]));
    blanker_destroy(filter);
    return energy(from, count) / before;
}

START_TEST(a_crash_is_taken_out)
{
    fill_with_noise();
    for (size_t i = EVENT; i < EVENT + 3 * CELL; i++)
        audio[i] *= 50;
    ck_assert_double_lt(share_left(EVENT, (size_t)3 * CELL), 1e-3);
}
END_TEST

/* The cells of other working rates are not a whole number of vectors. */
START_TEST(a_click_on_any_sample_of_a_cell_is_taken_out)
{
    const size_t cell = (size_t)_i, block = cell * BLANKER_BLOCK_CELLS;
    for (size_t click = block / 2; click < block / 2 + cell; click++) {
        fill_with_noise();
        audio[block + click] = 100;
        blanker *filter = blanker_create(cell);
        blanker_run(filter, audio);
        blanker_run(filter, audio + block);
        ck_assert_float_lt(blanker_run(filter, audio + 2 * block)[click], 10);
        blanker_destroy(filter);
    }
}
END_TEST

START_TEST(a_crash_that_a_filter_has_made_ring_is_taken_out)
{
    fill_with_noise();
    for (size_t i = EVENT; i < EVENT + 5 * CELL; i++)
        audio[i] += (float)(50 * sin(1.7 * (double)i));
    ck_assert_double_lt(share_left(EVENT, (size_t)5 * CELL), 1e-2);
}
END_TEST

START_TEST(a_sudden_tone_is_kept)
{
    fill_with_noise();
    for (size_t i = EVENT; i < EVENT + 10 * CELL; i++)
        audio[i] += (float)(50 * sin(1.7 * (double)i));
    ck_assert_double_gt(share_left(EVENT, (size_t)10 * CELL), 0.9);
}
END_TEST

START_TEST(noise_that_rises_and_stays_is_kept)
{
    fill_with_noise();
    for (size_t i = EVENT; i < COUNT; i++)
        audio[i] *= 50;
    ck_assert_double_gt(share_left(EVENT, BLOCK), 0.95);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_crash_is_taken_out);
    tcase_add_loop_test(tests, a_click_on_any_sample_of_a_cell_is_taken_out, 3, 18);
    tcase_add_test(tests, a_crash_that_a_filter_has_made_ring_is_taken_out);
    tcase_add_test(tests, a_sudden_tone_is_kept);
    tcase_add_test(tests, noise_that_rises_and_stays_is_kept);
}
