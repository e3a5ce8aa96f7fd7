#include "base/numbers.h"
#include "rx/framing/classic/limiter.h"
#include "support/suite.h"

enum { STEP = 22, PADDED = 24 };

static limiter make(rtty_limiter kind)
{
    const pace timing = pace_for(8000, 45.45);
    limiter stage;
    limiter_init(&stage, kind, &timing);
    return stage;
}

/* The peak of the last step's output. */
static float feed(limiter *stage, double amplitude, int steps)
{
    float in[PADDED] = {0};
    float out[PADDED] = {0};
    for (int i = 0; i < STEP; i++)
        in[i] = (float)(amplitude * sin(TWO_PI * 3 * i / STEP));
    while (steps-- > 0)
        limiter_step(stage, in, out, STEP);
    float peak = 0;
    for (int i = 0; i < STEP; i++)
        peak = fmaxf(peak, fabsf(out[i]));
    return peak;
}

START_TEST(light_limiting_levels_any_input_without_flattening_it)
{
    limiter stage = make(RTTY_LIMITER_LIGHT);
    const float weak = feed(&stage, 1e-4, 100);
    ck_assert_float_eq_tol(feed(&stage, 1, 400), weak, 0.01F);
    ck_assert_float_lt(feed(&stage, 0.5, 1), 0.6F * weak);
}
END_TEST

START_TEST(a_crash_is_clipped_and_leaves_no_hole)
{
    limiter stage = make(RTTY_LIMITER_LIGHT);
    const float steady = feed(&stage, 0.01, 100);
    ck_assert_float_le(feed(&stage, 10, 1), 1);
    ck_assert_float_gt(feed(&stage, 0.01, 1), 0.8F * steady);
}
END_TEST

START_TEST(hard_limiting_keeps_only_the_sign_and_off_keeps_all)
{
    limiter hard = make(RTTY_LIMITER_HARD);
    limiter off = make(RTTY_LIMITER_OFF);
    ck_assert_float_eq(feed(&hard, 1e-4, 1), 1);
    ck_assert_float_eq(feed(&hard, 0, 1), 0);
    ck_assert_float_eq_tol(feed(&off, 3, 1), 3, 0.05F);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, light_limiting_levels_any_input_without_flattening_it);
    tcase_add_test(tests, a_crash_is_clipped_and_leaves_no_hole);
    tcase_add_test(tests, hard_limiting_keeps_only_the_sign_and_off_keeps_all);
}
