#include "base/numbers.h"
#include "rx/framing/classic/rectifier.h"
#include "support/suite.h"

START_TEST(the_output_is_the_mean_of_the_folded_tone)
{
    const phasors filtered = {0.3F, 0, -0.4F, 2};
    const tone_levels rectified = rectify(filtered);
    for (int tone = 0; tone < TONES; tone++) {
        double mean = 0;
        for (int i = 0; i < 1000; i++)
            mean += fabs(creal(phasor_of(filtered, tone) * cexp(I * TWO_PI * i / 1000))) / 1000;
        ck_assert_double_eq_tol(rectified.of[tone], mean, 1e-4);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_output_is_the_mean_of_the_folded_tone);
}
