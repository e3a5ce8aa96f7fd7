#include "rx/framing/classic/low_pass.h"
#include "support/suite.h"

static low_pass make(void)
{
    const pace timing = pace_for(8000, 50);
    low_pass stage;
    low_pass_init(&stage, &timing);
    return stage;
}

START_TEST(a_bit_settles_in_half_a_unit_and_a_beat_is_smoothed)
{
    low_pass stage = make();
    tone_levels out = {0};
    for (int step = 0; step < 4; step++)
        out = low_pass_step(&stage,
                            (tone_levels){{[MARK_TONE] = 1, [SPACE_TONE] = (float)(step % 2)}});
    ck_assert_float_eq_tol(out.of[MARK_TONE], 1 - expf(-4), 0.001F);
    ck_assert_float_eq_tol(out.of[SPACE_TONE], 0.5F, 0.3F);
}
END_TEST

START_TEST(a_ramp_lags_by_the_stated_delay)
{
    low_pass stage = make();
    for (int step = 0; step <= 100; step++)
        low_pass_step(&stage, (tone_levels){{[MARK_TONE] = (float)step, [SPACE_TONE] = 0}});
    ck_assert_double_eq_tol(100 - stage.output.of[MARK_TONE], low_pass_delay_steps(&stage), 1e-3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_bit_settles_in_half_a_unit_and_a_beat_is_smoothed);
    tcase_add_test(tests, a_ramp_lags_by_the_stated_delay);
}
