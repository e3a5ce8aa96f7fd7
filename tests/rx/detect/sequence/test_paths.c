/* A path's score, against the textbook's likelihoods. */
#include "dsp/phasor.h"
#include "rx/detect/sequence/paths.h"
#include "support/suite.h"

#define SNR 10.0F

static const model params = {
    .antennas = 1, .bits = 5, .parts = 1, .levels = {{{SNR, 1}, {SNR, 1}}}};
static const coherence steady = {0.001F, 1e-4F, 1e-4F};
static const coherence phaseless = {0.001F, PHASE_UNKNOWN, PHASE_UNKNOWN};

/* Returns what the unit adds to the score. */
static float hear(paths *row, coherence kind, unsigned tone, float complex mean, float complex turn)
{
    passage time;
    stretch unit;
    stretch_init(&unit, tone, turn, &time);
    for (int lane = 0; lane < LANES; lane++) {
        passage_set(&time, lane, kind, 1);
        unit.re[0][lane] = crealf(mean);
        unit.im[0][lane] = cimagf(mean);
    }
    const paths before = *row;
    paths_advance(row, &before, &unit, &params);
    return row->score[LANES - 1] - before.score[LANES - 1];
}

static paths trained(coherence kind)
{
    paths row;
    paths_begin(&row, &params, 0, 0);
    for (int unit = 0; unit < 200; unit++)
        hear(&row, kind, MARK_TONE, sqrtf(SNR), 1);
    return row;
}

START_TEST(an_unknown_gain_scores_as_rayleigh_fading)
{
    paths row;
    paths_begin(&row, &params, 0, 0);
    ck_assert_float_eq_tol(hear(&row, steady, MARK_TONE, phasor(2, -3), 1),
                           13 * SNR / (1 + SNR) - logf(1 + SNR), 0.02F);
}
END_TEST

START_TEST(a_known_gain_scores_as_a_coherent_detector)
{
    paths row = trained(steady);
    ck_assert_float_eq_tol(hear(&row, steady, MARK_TONE, phasor(2.5F, 0.5F), 1),
                           2 * 2.5F * sqrtf(SNR) - SNR, 0.15F);
}
END_TEST

START_TEST(a_known_size_scores_as_an_envelope_detector_at_any_phase)
{
    paths row = trained(phaseless);
    const float ln_bessel = 2 * SNR - logf((float)TWO_PI * 2 * SNR) / 2;
    ck_assert_float_eq_tol(hear(&row, phaseless, MARK_TONE, sqrtf(SNR) * turned(_i / 4.0), 1),
                           ln_bessel - SNR, 0.4F);
}
END_TEST

START_TEST(the_other_tone_turns_the_phase_that_is_expected)
{
    paths row = trained(steady);
    hear(&row, steady, SPACE_TONE, 0, turned(0.25));
    paths same = row;
    ck_assert_float_gt(hear(&row, steady, MARK_TONE, sqrtf(SNR) * turned(0.25), 1), SNR - 0.2F);
    ck_assert_float_lt(hear(&same, steady, MARK_TONE, sqrtf(SNR), 1), 0.5F);
}
END_TEST

START_TEST(a_phase_hit_is_paid_for_once)
{
    paths row = trained(steady);
    ck_assert_float_gt(hear(&row, steady, MARK_TONE, -sqrtf(SNR), 1), -2);
    ck_assert_float_gt(hear(&row, steady, MARK_TONE, -sqrtf(SNR), 1), SNR - 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_unknown_gain_scores_as_rayleigh_fading);
    tcase_add_test(tests, a_known_gain_scores_as_a_coherent_detector);
    tcase_add_loop_test(tests, a_known_size_scores_as_an_envelope_detector_at_any_phase, 0, 4);
    tcase_add_test(tests, the_other_tone_turns_the_phase_that_is_expected);
    tcase_add_test(tests, a_phase_hit_is_paid_for_once);
}
