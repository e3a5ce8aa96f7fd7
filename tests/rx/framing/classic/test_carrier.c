#include "base/numbers.h"
#include "rx/framing/classic/carrier.h"
#include "support/suite.h"

enum { UNIT = 8, CHARACTER_UNITS = 6 };

/* A signal of power 1 gives way to these levels. */
static const struct {
    const char *name;
    tone_levels level;
    int units;
    bool gone;
} cases[] = {
    {"noise", {{[MARK_TONE] = 0.05F, [SPACE_TONE] = 0.03F}}, 11, true},
    {"silence", {{[MARK_TONE] = 1e-15F, [SPACE_TONE] = 1e-15F}}, 11, true},
    {"the longest space of make-and-break",
     {{[MARK_TONE] = 0.05F, [SPACE_TONE] = 0.03F}},
     CHARACTER_UNITS,
     false},
    {"the same signal, turned down by AGC",
     {{[MARK_TONE] = 0.05F, [SPACE_TONE] = 0.005F}},
     30,
     false},
    {"a shallow fade", {{[MARK_TONE] = 0.5F, [SPACE_TONE] = 0.4F}}, 30, false},
};

START_TEST(the_carrier_has_gone_only_when_the_line_is_low_and_even_for_a_character)
{
    const pace timing = pace_for(400, 50);
    carrier stage;
    carrier_init(&stage, &timing, CHARACTER_UNITS);
    for (int step = 0; step < 10 * UNIT; step++)
        ck_assert(
            !carrier_is_gone(&stage, (tone_levels){{[MARK_TONE] = 1, [SPACE_TONE] = 0.05F}}, 1));
    bool gone = false;
    for (int step = 0; step < cases[_i].units * UNIT; step++)
        gone = carrier_is_gone(&stage, cases[_i].level, 1) || gone;
    ck_assert_msg(gone == cases[_i].gone, "%s is misjudged", cases[_i].name);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests,
                        the_carrier_has_gone_only_when_the_line_is_low_and_even_for_a_character, 0,
                        COUNT_OF(cases));
}
