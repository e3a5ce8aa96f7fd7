#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "rtty/transmitter.h"
#include "support/purity.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, MAX_SAMPLES = 120 * RATE_HZ };
static float audio[MAX_SAMPLES];

static rtty_transmitter *ham_transmitter(rtty_transmitter_config config)
{
    const test_station station = test_station_preset("ham");
    config.rate_hz = RATE_HZ;
    rtty_transmitter *transmitter = rtty_transmitter_create(&station.signal, &config, NULL);
    ck_assert_ptr_nonnull(transmitter);
    return transmitter;
}

static size_t pull_all(rtty_transmitter *transmitter, float *samples, size_t block)
{
    rtty_transmitter_end(transmitter);
    size_t count = 0;
    for (size_t got = block; got == block; count += got)
        got = rtty_transmitter_pull(transmitter, samples + count, block);
    rtty_transmitter_destroy(transmitter);
    return count;
}

static size_t send_traffic(float *samples, size_t block)
{
    dice rng = {1};
    char *text = random_traffic(400, &rng);
    rtty_transmitter *transmitter =
        ham_transmitter((rtty_transmitter_config)RTTY_TRANSMITTER_CONFIG_DEFAULTS);
    rtty_transmitter_write(transmitter, text, strlen(text));
    free(text);
    return pull_all(transmitter, samples, block);
}

START_TEST(a_170_hz_signal_is_at_most_560_hz_wide_at_minus_60_db)
{
    const recording sent = {audio, send_traffic(audio, 4096), RATE_HZ};
    ck_assert_double_le(occupied_width_hz(&sent, 60), 560);
}
END_TEST

START_TEST(the_envelope_is_constant_between_ramped_ends)
{
    const size_t count = send_traffic(audio, 4096);
    ck_assert_double_lt(envelope_ripple_db(&(recording){audio, count, RATE_HZ}, -6), 0.05);
    for (size_t i = 0; i < 8; i++)
        ck_assert_double_lt(fabsf(audio[i]) + fabsf(audio[count - 1 - i]), 0.01);
}
END_TEST

START_TEST(the_tones_are_true_and_can_be_tilted)
{
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.tilt_db = 3;
    rtty_transmitter *transmitter = ham_transmitter(config);
    rtty_transmitter_test(transmitter, _i ? RTTY_TEST_SPACE : RTTY_TEST_MARK, 101);
    pull_all(transmitter, audio, 4096);
    int cycles = 0;
    for (int i = RATE_HZ; i < 101 * RATE_HZ; i++)
        cycles += audio[i - 1] < 0 && audio[i] >= 0;
    ck_assert_double_eq_tol(cycles / 100.0, _i ? 2295 : 2125, 0.02);
    ck_assert_double_eq_tol(20 * log10(amplitude_around(audio + RATE_HZ)), _i ? -6 : -9, 0.01);
}
END_TEST

static void check_start(void *context, unsigned code, double time_s, bool is_diddle)
{
    unsigned *count = context;
    ck_assert(is_diddle && code == 0x1F);
    ck_assert_double_eq_tol(time_s, 0.5 + (*count)++ * 7.5 / 45.45, 1.001 / RATE_HZ);
}

START_TEST(timing_gathers_no_error_in_ten_minutes)
{
    unsigned count = 0;
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.on_code = check_start;
    config.context = &count;
    rtty_transmitter *transmitter = ham_transmitter(config);
    for (int second = 0; second < 600; second++)
        rtty_transmitter_pull(transmitter, audio, RATE_HZ);
    ck_assert_uint_eq(count, 3633);
    rtty_transmitter_destroy(transmitter);
}
END_TEST

START_TEST(block_size_never_changes_the_audio)
{
    static float other[MAX_SAMPLES];
    const size_t count = send_traffic(audio, 4096);
    ck_assert_uint_eq(send_traffic(other, 1), count);
    size_t differences = 0;
    for (size_t i = 0; i < count; i++)
        differences += audio[i] != other[i];
    ck_assert_uint_eq(differences, 0);
}
END_TEST

START_TEST(bad_settings_are_refused)
{
    const rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    const rtty_transmitter_config good = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    rtty_transmitter_config bad[] = {good, good, good, good, good};
    bad[0].rate_hz = 5000;
    bad[1].level_db = 1;
    bad[2].lead_s = NAN;
    bad[3].tail_s = -2;
    bad[4].columns = 1;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_ptr_null(rtty_transmitter_create(&signal, &bad[i], NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_170_hz_signal_is_at_most_560_hz_wide_at_minus_60_db);
    tcase_add_test(tests, the_envelope_is_constant_between_ramped_ends);
    tcase_add_loop_test(tests, the_tones_are_true_and_can_be_tilted, 0, 2);
    tcase_add_test(tests, timing_gathers_no_error_in_ten_minutes);
    tcase_add_test(tests, block_size_never_changes_the_audio);
    tcase_add_test(tests, bad_settings_are_refused);
}
