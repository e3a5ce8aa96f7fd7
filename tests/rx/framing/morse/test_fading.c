#include <stdbool.h>

#include "base/numbers.h"
#include "rx/framing/morse/fading.h"
#include "support/suite.h"

enum { MIDDLE = KEY_WINDOW / 2, ELEMENT_STEPS = 24 };

/* Two rays that beat at 1 Hz, with a null in the middle of the window, where the key is up. */
static float gain_at(double step)
{
    return (float)sin(M_PI * (step - MIDDLE) * KEY_STEP_S);
}

START_TEST(the_gain_is_followed_through_the_spaces_and_a_null)
{
    key_window heard = {.end = KEY_WINDOW};
    float weights[KEY_WINDOW], sizes[KEY_POINTS];
    for (int i = 0; i < KEY_WINDOW; i++) {
        const bool is_mark = i / ELEMENT_STEPS % 2 == 0;
        heard.baseband[i] = is_mark ? gain_at(i) * cexpf(I) : 0;
        weights[i] = is_mark ? 100 : 0;
    }
    ck_assert_float_eq(weights[MIDDLE], 0);
    fading_follow(&heard, weights, 0.5F, sizes);
    for (int i = KEY_POINTS / 4; i < 3 * KEY_POINTS / 4; i++)
        ck_assert_float_eq_tol(sizes[i], fabsf(gain_at((i + 0.5) * POINT_STEPS - 0.5)), 0.02F);
}
END_TEST

START_TEST(with_no_marks_there_is_no_gain)
{
    const key_window heard = {.baseband = {1, 1, 1}, .end = KEY_WINDOW};
    const float weights[KEY_WINDOW] = {0};
    float sizes[KEY_POINTS];
    fading_follow(&heard, weights, 1, sizes);
    for (int i = 0; i < KEY_POINTS; i++)
        ck_assert_float_eq(sizes[i], 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_gain_is_followed_through_the_spaces_and_a_null);
    tcase_add_test(tests, with_no_marks_there_is_no_gain);
}
