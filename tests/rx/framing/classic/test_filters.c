#include "base/numbers.h"
#include "rx/framing/classic/filters.h"
#include "support/suite.h"

static const struct {
    double rate_hz, baud, tone_hz[TONES];
} designs[] = {
    {8000, 45.45, {[MARK_TONE] = 2125, [SPACE_TONE] = 2975}},
    {11025, 20, {[MARK_TONE] = 1170, [SPACE_TONE] = 1000}},
    {8000, 300, {[MARK_TONE] = 2000, [SPACE_TONE] = 1000}},
    {96000, 75, {[MARK_TONE] = 20000, [SPACE_TONE] = 20850}},
};

/* Checks the filtered waveform too, where the tone is at the filter's centre. */
static double gain_db(int design, double balance_db, int tone, double input_hz)
{
    const pace timing = pace_for(designs[design].rate_hz, designs[design].baud);
    filters bank;
    ck_assert(filters_create(&bank, timing.step_samples));
    filters_start(&bank, &timing, designs[design].tone_hz, balance_db);
    float samples[256] = {0};
    phasors output = {0};
    for (unsigned step = 0; step < 200; step++) {
        for (unsigned i = 0; i < timing.step_samples; i++)
            samples[i] = (float)cos(1 + TWO_PI * input_hz * (step * timing.step_samples + i) /
                                            timing.rate_hz);
        output = filters_step(&bank, samples);
    }
    if (input_hz == designs[design].tone_hz[tone] && balance_db == 0)
        ck_assert_float_eq_tol(filters_waveform(&bank, output, tone, 1), samples[1], 0.06F);
    filters_destroy(&bank);
    return power_to_db(tone_power(output, tone));
}

START_TEST(each_filter_is_matched_to_its_tone_and_the_speed)
{
    const double *tone_hz = designs[_i].tone_hz;
    for (int tone = 0; tone < TONES; tone++) {
        ck_assert_double_eq_tol(gain_db(_i, 0, tone, tone_hz[tone]), 0, 0.5);
        ck_assert_double_eq_tol(gain_db(_i, 0, tone, tone_hz[tone] + designs[_i].baud / 2), -3.9,
                                0.8);
        ck_assert_double_lt(gain_db(_i, 0, tone, tone_hz[!tone]), -18);
    }
}
END_TEST

START_TEST(balance_raises_space_over_mark)
{
    ck_assert_double_eq_tol(gain_db(0, 6, SPACE_TONE, 2975) - gain_db(0, 6, MARK_TONE, 2125), 6,
                            0.1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_filter_is_matched_to_its_tone_and_the_speed, 0,
                        COUNT_OF(designs));
    tcase_add_test(tests, balance_raises_space_over_mark);
}
