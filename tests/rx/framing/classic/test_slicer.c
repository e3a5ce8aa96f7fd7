#include <stdlib.h>

#include "rx/framing/classic/slicer.h"
#include "support/suite.h"

enum { UNIT = USUAL_STEPS_PER_UNIT };
static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static slicer make(rtty_receiver_config config)
{
    const pace timing = pace_for(8000, 50);
    slicer stage;
    slicer_init(&stage, &config, &timing, 6);
    return stage;
}

/* Two units of mark and two of space in turn, with edges a unit long: the share sliced as mark. */
static double mark_share(rtty_receiver_config config, float mark, float space,
                         float parked_on_space)
{
    slicer stage = make(config);
    int marks = 0;
    for (int step = 0; step < 200 * UNIT; step++) {
        const float triangle = fabsf((float)(step % (4 * UNIT)) + 0.25F - 2 * UNIT) / UNIT - 0.5F;
        const float keyed = fminf(fmaxf(triangle, 0), 1);
        const slicer_output out = slicer_step(
            &stage, (tone_levels){{[MARK_TONE] = mark * keyed,
                                   [SPACE_TONE] = space * (1 - keyed) + parked_on_space}});
        marks += step >= 100 * UNIT && out.margin >= 0;
    }
    return marks / (100.0 * UNIT);
}

START_TEST(the_threshold_follows_selective_fading)
{
    ck_assert_double_eq_tol(mark_share(usual, 1, 1, 0), 0.5, 0.02);
    ck_assert_double_eq_tol(mark_share(usual, 1, 0.2F, 0), 0.5, 0.06);
    ck_assert_double_eq_tol(mark_share(usual, 1, 0, 0), 0.5, 0.06);
    ck_assert_double_eq_tol(mark_share(usual, 0, 1e-4F, 0), 0.5, 0.06);
    rtty_receiver_config fixed = usual;
    fixed.atc = false;
    ck_assert_double_gt(mark_share(fixed, 1, 0.2F, 0), 0.65);
}
END_TEST

START_TEST(one_tone_can_be_ignored)
{
    rtty_receiver_config config = usual;
    config.only = RTTY_TONES_MARK;
    ck_assert_double_eq_tol(mark_share(config, 1, 1, 10), 0.5, 0.06);
}
END_TEST

START_TEST(bias_lengthens_each_mark_by_its_share_of_a_unit)
{
    rtty_receiver_config config = usual;
    config.bias_percent = 25;
    ck_assert_double_eq_tol(mark_share(config, 1, 1, 0), (2 + 0.25) / 4, 0.02);
}
END_TEST

static int steps_at_space(double mark_hold_s)
{
    rtty_receiver_config config = usual;
    config.mark_hold_s = mark_hold_s;
    slicer stage = make(config);
    int count = 0;
    for (int step = 0; step < 1000; step++)
        count += slicer_step(&stage, (tone_levels){{[MARK_TONE] = 0, [SPACE_TONE] = 1}}).margin < 0;
    return count;
}

START_TEST(a_long_space_returns_to_mark_but_a_character_is_never_cut)
{
    ck_assert_int_le(abs(steps_at_space(0.2) - 10 * UNIT), 1);
    ck_assert_int_ge(steps_at_space(0.01) / UNIT, 6);
    ck_assert_int_gt(steps_at_space(0), 900);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_threshold_follows_selective_fading);
    tcase_add_test(tests, one_tone_can_be_ignored);
    tcase_add_test(tests, bias_lengthens_each_mark_by_its_share_of_a_unit);
    tcase_add_test(tests, a_long_space_returns_to_mark_but_a_character_is_never_cut);
}
