#include "base/numbers.h"
#include "cw/keyer/sounder.h"
#include "dsp/spectrum.h"
#include "support/morse_station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, POINTS = 4096, SAMPLES = 16 * POINTS };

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

/* Between the outermost bins that come within 40 dB of the carrier's. */
static double width_hz(void)
{
    static float power[POINTS / 2 + 1];
    double sum[POINTS / 2 + 1] = {0};
    spectrum *transform = spectrum_create(POINTS);
    for (size_t start = 0; start + POINTS <= SAMPLES; start += POINTS / 2) {
        spectrum_power(transform, audio + start, power);
        for (size_t bin = 0; bin < COUNT_OF(power); bin++)
            sum[bin] += power[bin];
    }
    double carrier = 0;
    for (size_t bin = 0; bin < COUNT_OF(sum); bin++)
        carrier = fmax(carrier, sum[bin]);
    spectrum_destroy(transform);
    size_t low = 0;
    size_t high = COUNT_OF(sum) - 1;
    while (sum[low] < 1e-4 * carrier)
        low++;
    while (sum[high] < 1e-4 * carrier)
        high--;
    return (double)(high - low) * RATE_HZ / POINTS;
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
    ck_assert_double_le(width_hz(), 350);
    ck_assert_double_gt(width_hz(), 150);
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
    ck_assert_float_gt(fabsf(audio[80 + 9]), 0.04F); /* and it is under way after 1 ms */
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
    tcase_add_test(tests, a_pitch_that_the_rate_cannot_carry_is_refused);
}
