#include <string.h>

#include "base/numbers.h"
#include "dsp/leveller.h"
#include "support/dice.h"
#include "support/suite.h"

enum { BLOCK = 256, COUNT = 120 * BLOCK, DROP = 80 * BLOCK + 100, AFTER = 4 * BLOCK };

static float heard[COUNT];
static float levelled[COUNT];

static void run_leveller(void)
{
    memcpy(levelled, heard, sizeof heard);
    leveller *stage = leveller_create(BLOCK);
    for (size_t at = 0; at < COUNT; at += BLOCK)
        leveller_run(stage, heard + at, at ? levelled + at - BLOCK : NULL);
    leveller_destroy(stage);
}

/* A tone in noise, each of which steps to its own gain. */
static void level(double tone_gain, double noise_gain)
{
    dice rng = {1};
    for (size_t i = 0; i < COUNT; i++)
        heard[i] = (float)((i < DROP ? 1 : tone_gain) * 4 * sin(1.7 * (double)i) +
                           (i < DROP ? 1 : noise_gain) * dice_gaussian(&rng));
    run_leveller();
}

static double energy(const float *audio, size_t from)
{
    double sum = 0;
    for (size_t i = from; i < from + AFTER; i++)
        sum += audio[i] * audio[i];
    return sum;
}

START_TEST(a_drop_in_gain_is_undone)
{
    level(0.05, 0.05);
    const double ratio = energy(levelled, DROP + BLOCK) / energy(levelled, DROP - 2 * AFTER);
    ck_assert_double_eq_tol(power_to_db(ratio), 0, 6);
}
END_TEST

START_TEST(steady_audio_and_a_fade_are_left_alone)
{
    level(_i ? 0.05 : 1, 1);
    ck_assert_mem_eq(levelled, heard, sizeof heard);
}
END_TEST

/* Key clicks lift the floor. A run of space then removes both them and the mark, as AGC would. */
START_TEST(keying_that_starts_after_a_long_mark_is_left_alone)
{
    enum { UNIT = 27 };
    dice rng = {(uint64_t)_i};
    double phase = 0;
    unsigned space = 0;
    for (size_t i = 0; i < COUNT; i++) {
        space = i >= DROP && i % UNIT == 0 ? dice_below(&rng, 2) : space;
        phase += space ? 0.94 : 1.88;
        heard[i] = (float)(sin(phase) + 0.03 * dice_gaussian(&rng));
    }
    run_leveller();
    ck_assert_mem_eq(levelled, heard, sizeof heard);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, keying_that_starts_after_a_long_mark_is_left_alone, 0, 30);
    tcase_add_test(tests, a_drop_in_gain_is_undone);
    tcase_add_loop_test(tests, steady_audio_and_a_fade_are_left_alone, 0, 2);
}
