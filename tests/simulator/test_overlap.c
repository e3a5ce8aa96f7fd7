/* Simulated pile-ups and jammers are where they claim to be, and are scored fairly. */
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/jamming.h"
#include "support/pile_up.h"
#include "support/suite.h"

/* The SNR of a tone that is steady from `start_s` for `seconds`. */
static double tone_snr_db(const recording *audio, double tone_hz, double start_s, double seconds)
{
    const size_t first = (size_t)(start_s * audio->rate_hz);
    const size_t count = (size_t)(seconds * audio->rate_hz);
    double complex sum = 0;
    for (size_t i = first; i < first + count; i++)
        sum += audio->samples[i] * cexp(-I * TWO_PI * tone_hz * (double)i / audio->rate_hz);
    return CONTACTS_HEADROOM_DB + 2 * power_to_db(2 * cabs(sum) / (double)count / HF_AMPLITUDE);
}

START_TEST(a_lone_caller_has_its_stated_level_and_is_copied)
{
    const pile_conditions alone = {.callers = 1, .snr_db = {10, 20}, .offset_hz = 40};
    pile_ups *piles = pile_ups_make(&alone, 4, &(dice){1});
    for (const pile_caller *each = piles->callers; each < piles->callers + 4; each++)
        ck_assert_double_eq_tol(
            tone_snr_db(&piles->audio, each->who.station.signal.mark_hz, each->start_s, 0.07),
            each->who.snr_db, 0.5);
    char *copied = pile_ups_copy(piles);
    const pile_score score = pile_ups_score(piles, copied);
    ck_assert_double_eq(score.copied_percent, 100);
    ck_assert_double_eq(score.printed_percent, 100);
    ck_assert_uint_eq(score.wrong_words, 0);
    free(copied);
    pile_ups_free(piles);
}
END_TEST

START_TEST(a_caller_underneath_is_weaker_near_and_at_the_same_time)
{
    pile_ups *piles = pile_ups_make(&caller_underneath, 6, &(dice){2});
    for (const pile_caller *top = piles->callers; top < piles->callers + 12; top += 2) {
        const pile_caller *under = top + 1;
        ck_assert_double_eq_tol(top->who.snr_db - under->who.snr_db, 10.5, 4.5);
        ck_assert_double_eq_tol(top->who.station.signal.mark_hz, under->who.station.signal.mark_hz,
                                caller_underneath.under_hz);
        ck_assert_double_gt(fmin(top->end_s, under->end_s), fmax(top->start_s, under->start_s) + 1);
    }
    pile_ups_free(piles);
}
END_TEST

START_TEST(only_whole_calls_from_underneath_are_counted)
{
    pile_ups *piles = pile_ups_make(&caller_underneath, 2, &(dice){3});
    const pile_caller *callers = piles->callers;
    char copied[64];
    snprintf(copied, sizeof copied, "%s %s\n%s %sX", callers[0].who.call, callers[1].who.call,
             callers[1].who.call, callers[3].who.call);
    const pile_score score = pile_ups_score(piles, copied);
    ck_assert_double_eq(score.copied_percent, 50);
    ck_assert_uint_eq(score.wrong_words, 1);
    pile_ups_free(piles);
}
END_TEST

START_TEST(a_carrier_lies_near_a_tone_at_its_stated_level)
{
    jammed_over jammed = jammed_over_make(&carrier_on_a_tone, &(dice){(uint64_t)_i + 1});
    const rtty_signal *signal = &jammed.sender.station.signal;
    ck_assert_double_le(
        fmin(fabs(jammed.jammer_hz - signal->mark_hz), fabs(jammed.jammer_hz - signal->space_hz)),
        carrier_on_a_tone.within_hz);
    ck_assert_double_eq_tol(tone_snr_db(&jammed.audio, jammed.jammer_hz, 0, 1),
                            jammed.sender.snr_db + jammed.jammer_db, 0.5);
    jammed_over_free(&jammed);
}
END_TEST

START_TEST(a_jammer_far_below_the_signal_costs_nothing)
{
    const jam_conditions faint = {JAMMER_EITHER, 40, 0, {30, 30}, {-40, -40}, 40};
    ck_assert_double_eq(jammed_error_percent(&faint, 4, true, &(dice){1}), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_lone_caller_has_its_stated_level_and_is_copied);
    tcase_add_test(tests, a_caller_underneath_is_weaker_near_and_at_the_same_time);
    tcase_add_test(tests, only_whole_calls_from_underneath_are_counted);
    tcase_add_loop_test(tests, a_carrier_lies_near_a_tone_at_its_stated_level, 0, 3);
    tcase_add_test(tests, a_jammer_far_below_the_signal_costs_nothing);
}
