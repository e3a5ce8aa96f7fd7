#include "code/baudot.h"
#include "rx/framing/scrutiny.h"
#include "rx/framing/start_stop/frame_evidence.h"
#include "rx/framing/start_stop/stranger.h"
#include "support/dice.h"
#include "support/suite.h"

enum { BITS = 5, R = 0x0A, Y = 0x15, LETTER_O = 0x18, COUNT = 24 };

/* What a correlator adds to every character: `distortion` the same each time, and noise. */
typedef struct {
    double distortion, noise, sag, bias;
} faults;

static shape_run run_of(const unsigned *codes, size_t period, faults added)
{
    dice rng = {1};
    shape_run run;
    shapes_start(&run, BITS);
    for (; run.count < COUNT; run.count++) {
        const unsigned code = codes ? codes[run.count % period] : dice_below(&rng, 1 << BITS);
        const float sag = (float)(added.sag + added.noise * dice_gaussian(&rng));
        symbol_shape *shape = &run.each[run.count];
        *shape = (symbol_shape){
            .keying = code << 1 | 2 << BITS, .units = BITS + 2, .held = {1, 1, sag, sag * sag}};
        for (unsigned n = 0; n < shape_samples(shape); n++)
            shape->residual[n] = (float)((n % 4 < 2 ? added.distortion : -added.distortion) +
                                         (shape_slope(shape, n) ? added.bias : 0) +
                                         added.noise * dice_gaussian(&rng));
    }
    return run;
}

static scrutiny verdict_on(const unsigned *codes, size_t period, faults added)
{
    const shape_run run = run_of(codes, period, added);
    return scrutinise(&run);
}

START_TEST(a_pattern_of_any_short_length_is_found_after_its_first_round)
{
    static const unsigned codes[] = {3, 25, 14, 9, 16, 30, 21, 4};
    const size_t period = (size_t)_i;
    const scrutiny found = verdict_on(codes, period, (faults){.noise = 0.05});
    for (size_t n = 0; n < COUNT; n++)
        ck_assert_int_eq(found.pattern.repeats[n], n >= period);
}
END_TEST

START_TEST(text_is_no_pattern_and_has_more_evidence_than_one)
{
    const scrutiny text = verdict_on(NULL, 0, (faults){.noise = 0.05});
    const scrutiny slip = verdict_on((unsigned[]){R, Y}, 2, (faults){.noise = 0.05});
    ck_assert(!text.is_pattern && slip.is_pattern);
    ck_assert_double_gt(text.evidence, 3 * slip.evidence);
}
END_TEST

START_TEST(noise_is_excused_but_a_residual_that_repeats_is_not)
{
    const unsigned slip[] = {R, Y};
    ck_assert(verdict_on(slip, 2, (faults){.noise = 0.25}).is_explained);
    ck_assert(!verdict_on(slip, 2, (faults){.distortion = 0.13, .noise = 0.1}).is_explained);
    ck_assert(verdict_on(NULL, 0, (faults){.distortion = 0.13, .noise = 0.1}).is_explained);
    ck_assert(!verdict_on(NULL, 0, (faults){.distortion = 0.25, .noise = 0.1}).is_explained);
}
END_TEST

START_TEST(bias_is_excused_since_it_moves_every_edge_alike)
{
    const unsigned slip[] = {R, Y};
    ck_assert(verdict_on(slip, 2, (faults){.bias = 0.12, .noise = 0.02}).is_surely_explained);
    ck_assert(!verdict_on(slip, 2, (faults){.distortion = 0.07, .noise = 0.02}).is_explained);
}
END_TEST

START_TEST(noise_that_could_hide_distortion_leaves_a_pattern_in_doubt)
{
    const scrutiny noisy =
        verdict_on((unsigned[]){R, Y}, 2, (faults){.distortion = 0.08, .noise = 0.25});
    ck_assert(noisy.is_explained && !noisy.is_surely_explained);
}
END_TEST

START_TEST(a_tone_must_hold_between_its_units)
{
    ck_assert(verdict_on(NULL, 0, (faults){.noise = 0.2}).is_explained);
    ck_assert(!verdict_on(NULL, 0, (faults){.noise = 0.2, .sag = 0.3}).is_explained);
}
END_TEST

static bool is_allowed(unsigned code, bool is_joined_late)
{
    const scrutiny found = verdict_on(&code, 1, (faults){.noise = 0.02});
    const settings set = {0};
    trial_result result = {.seen.signal = {.shift_hz = 170, .baud = 45.45}};
    return scrutiny_allows(&found, &set, &(trial_terms){.is_joined_late = is_joined_late}, &result);
}

START_TEST(one_symbol_is_believed_only_from_its_start_unless_it_is_the_idle_signal)
{
    ck_assert(is_allowed(LETTER_O, false));
    ck_assert(!is_allowed(LETTER_O, true));
    ck_assert(is_allowed(BAUDOT_LTRS, true));
}
END_TEST

static frame_evidence evidence_of(const double *periods_units, size_t period)
{
    static envelope_character characters[COUNT];
    for (size_t n = 1; n < COUNT; n++)
        characters[n].start_s = characters[n - 1].start_s + periods_units[n % period] / 300;
    return frame_evidence_of((character_run){characters, COUNT}, &(pattern){0}, 8, 300, 0);
}

START_TEST(frames_picked_out_of_other_bits_are_no_evidence)
{
    const frame_evidence machine = evidence_of((double[]){10}, 1);
    const frame_evidence typist = evidence_of((double[]){55.3, 71.6, 40.5}, 3);
    const frame_evidence picked = evidence_of((double[]){10, 13, 11, 15}, 4);
    ck_assert(!machine.seems_synchronous && !typist.seems_synchronous && picked.seems_synchronous);
    ck_assert_double_gt(machine.nats, COUNT);
    ck_assert_double_gt(typist.nats, COUNT);
    ck_assert_double_lt(picked.nats, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_pattern_of_any_short_length_is_found_after_its_first_round, 1, 9);
    tcase_add_test(tests, text_is_no_pattern_and_has_more_evidence_than_one);
    tcase_add_test(tests, noise_is_excused_but_a_residual_that_repeats_is_not);
    tcase_add_test(tests, bias_is_excused_since_it_moves_every_edge_alike);
    tcase_add_test(tests, noise_that_could_hide_distortion_leaves_a_pattern_in_doubt);
    tcase_add_test(tests, a_tone_must_hold_between_its_units);
    tcase_add_test(tests, one_symbol_is_believed_only_from_its_start_unless_it_is_the_idle_signal);
    tcase_add_test(tests, frames_picked_out_of_other_bits_are_no_evidence);
}
