#include "base/numbers.h"
#include "cw/keyer/sounder.h"
#include "support/morse_station.h"
#include "support/purity.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, SAMPLES = 1 << 16 };

static float audio[SAMPLES];

static void sound(const key_log *log, double pitch_hz)
{
    sounder tone = {.rate_hz = RATE_HZ};
    ck_assert(sounder_tune(&tone, pitch_hz, 1, NULL));
    for (size_t i = 0, edge = 0; i < SAMPLES; i++) {
        if (edge < log->count && (int64_t)i * (1000000000 / RATE_HZ) >= log->at_ns[edge])
            tone.down = edge++ % 2 == 0;
        sounder_render(&tone, &audio[i], 1);
    }
}

START_TEST(keying_at_30_wpm_is_at_most_350_hz_wide)
{
    static key_log log;
    log.count = 0;
    if (_i == 0)
        fist_send(&(test_fist){.wpm = 30}, "PARIS CQ DE N0CALL", 0.1, &log, &(dice){1});
    for (int64_t edge = 0; _i == 1 && edge < 400; edge++) /* a string of dots is the widest */
        log_key(&log, edge * 40000000, edge % 2 == 0);
    sound(&log, 700);
    const double width_hz = occupied_width_hz(&(recording){audio, SAMPLES, RATE_HZ}, 40);
    ck_assert_double_le(width_hz, 350);
    ck_assert_double_gt(width_hz, 150);
}
END_TEST

/* At a quarter of the sample rate, every other sample is the envelope itself. */
START_TEST(the_edges_take_about_5_ms_and_keep_the_weight)
{
    static const key_log log = {{10000000, 50000000}, 2};
    sound(&log, RATE_HZ / 4.0);
    double above_half_ms = 0;
    double changing_ms = 0;
    for (size_t i = 1; i < RATE_HZ; i += 2) {
        above_half_ms += fabsf(audio[i]) > 0.5 ? 0.25 : 0;
        changing_ms += fabsf(audio[i]) > 0.1 && fabsf(audio[i]) < 0.9 ? 0.25 : 0;
    }
    ck_assert_double_eq_tol(above_half_ms, 40, 0.3);
    ck_assert_double_eq_tol(changing_ms / 2, 5, 0.8);
    ck_assert_float_gt(fabsf(audio[80 + 9]), 0.04F); /* the edge is under way after 1 ms */
}
END_TEST

START_TEST(the_tone_is_a_true_sine_in_blocks_of_any_size)
{
    enum { PITCH_HZ = 703, MARK = 1000, EDGE = 60 };
    const size_t block = _i ? MARK : 1;
    sounder tone = {.rate_hz = RATE_HZ};
    ck_assert(sounder_tune(&tone, PITCH_HZ, 0.5, NULL));
    for (size_t done = 0; done < (size_t)3 * MARK; done += block) {
        tone.down = done / MARK == 1;
        sounder_render(&tone, audio + done, block);
    }
    for (int i = 0; i < 3 * MARK; i++) {
        const double edge = clamp(fmin(i - MARK, 2 * MARK + EDGE - i) / EDGE, 0, 1);
        const double envelope = 0.5 * (1 - cos(M_PI * edge)) / 2;
        ck_assert_double_eq_tol(audio[i], envelope * sin(TWO_PI * PITCH_HZ * i / RATE_HZ), 2e-6);
    }
}
END_TEST

START_TEST(a_pitch_that_the_rate_cannot_carry_is_refused)
{
    ck_assert(!sounder_tune(&(sounder){.rate_hz = RATE_HZ}, 3900, 1, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, keying_at_30_wpm_is_at_most_350_hz_wide, 0, 2);
    tcase_add_test(tests, the_edges_take_about_5_ms_and_keep_the_weight);
    tcase_add_loop_test(tests, the_tone_is_a_true_sine_in_blocks_of_any_size, 0, 2);
    tcase_add_test(tests, a_pitch_that_the_rate_cannot_carry_is_refused);
}
