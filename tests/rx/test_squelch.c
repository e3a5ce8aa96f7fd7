/* What is not radioteletype prints nothing, even on the tones that were told. */
#include <stdlib.h>

#include "base/numbers.h"
#include "support/logbook.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, SECONDS = 20 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

/* Random symbols at a steady rate. */
typedef struct {
    const char *name;
    double baud;
    double step_hz;
    unsigned tones;
    bool make_and_break, phase_keyed;
    double burst_s; /* on for this long, then off for as long */
} mode;

static const mode modes[] = {
    {"a carrier", 1, .tones = 1},
    {"on-off keying", 20, .tones = 1, .make_and_break = true},
    {"on-off keying at two units", 22.7, .tones = 1, .make_and_break = true},
    {"phase keying", 31.25, .tones = 1, .phase_keyed = true},
    {"synchronous FSK", 100, 170, .tones = 2},
    {"synchronous FSK at a teleprinter's speed", 50, 170, .tones = 2},
    {"bursts of synchronous FSK", 100, 170, 2, .burst_s = 0.22},
    {"packet", 300, 200, .tones = 2},
    {"many tones", 15.6, 15.6, .tones = 16},
};

static radio_wave send_mode(const mode *kind, dice *rng)
{
    radio_wave wave = {must_allocate((size_t)SECONDS * RATE_HZ, sizeof(float complex)),
                       (size_t)SECONDS * RATE_HZ, RATE_HZ};
    double cycles = 0;
    double next_s = 0;
    double tone_hz = 0;
    float size = 0;
    for (size_t i = 0; i < wave.count; i++) {
        const double time_s = (double)i / RATE_HZ;
        if (time_s >= next_s) {
            next_s += 1 / kind->baud;
            tone_hz = 2125 + kind->step_hz * dice_below(rng, kind->tones);
            const float coin = (float)dice_below(rng, 2);
            size = kind->make_and_break ? coin : kind->phase_keyed ? 2 * coin - 1 : 1;
        }
        cycles += tone_hz / RATE_HZ;
        if (kind->burst_s == 0 || fmod(time_s, 2 * kind->burst_s) < kind->burst_s)
            wave.samples[i] = size * (float complex)cexp(I * TWO_PI * cycles);
    }
    return wave;
}

static size_t characters_from(recording *audio, bool told, rtty_receiver_config config)
{
    const test_station station = test_station_preset("ham");
    logbook *log = logbook_keep(audio, told ? &station.signal : NULL, config);
    const size_t count = log->count;
    free(log);
    return count;
}

START_TEST(another_mode_prints_nothing)
{
    const mode *kind = &modes[_i / 2];
    dice rng = {1};
    radio_wave wave = send_mode(kind, &rng);
    recording audio = hf_receive(&wave, 10, &rng);
    ck_assert_msg(characters_from(&audio, _i % 2, usual) == 0, "%s printed", kind->name);
}
END_TEST

START_TEST(noise_and_static_print_nothing)
{
    dice rng = {2};
    recording audio = hf_noise(RATE_HZ, 120, -5, &rng);
    hf_add_static(&audio, 2, 35, &rng);
    ck_assert_uint_eq(characters_from(&audio, _i, usual), 0);
}
END_TEST

START_TEST(noise_from_a_narrow_filter_prints_nothing)
{
    dice rng = {3};
    recording audio = hf_noise(RATE_HZ, SECONDS, -5, &rng);
    const double radius = 0.87;
    for (int pass = 0; pass < 4; pass++)
        for (size_t i = 2; i < audio.count; i++)
            audio.samples[i] =
                (float)((1 - radius) * audio.samples[i] +
                        2 * radius * cos(TWO_PI * 2210 / RATE_HZ) * audio.samples[i - 1] -
                        radius * radius * audio.samples[i - 2]);
    ck_assert_uint_eq(characters_from(&audio, _i, usual), 0);
}
END_TEST

START_TEST(with_the_squelch_off_noise_prints)
{
    dice rng = {4};
    recording audio = hf_noise(RATE_HZ, 10, -5, &rng);
    rtty_receiver_config config = usual;
    config.squelch = 0;
    ck_assert_uint_gt(characters_from(&audio, true, config), 10);
}
END_TEST

START_TEST(a_higher_squelch_passes_only_a_stronger_signal)
{
    dice rng = {5};
    const test_station station = test_station_preset("ham");
    radio_wave wave = test_station_send(&station, "THE QUICK BROWN FOX", &rng);
    recording audio = hf_receive(&wave, _i ? 3 : -8, &rng);
    rtty_receiver_config config = usual;
    config.squelch = 5;
    ck_assert_int_eq(characters_from(&audio, true, config) > 0, _i);
}
END_TEST

START_TEST(the_wrong_polarity_is_reported_and_not_printed)
{
    dice rng = {6};
    test_station station = test_station_preset("ham");
    station.signal.space_hz = station.signal.mark_hz + (_i ? 45 : 170);
    radio_wave wave = test_station_send(&station, "THE QUICK BROWN FOX JUMPS OVER 599", &rng);
    recording audio = hf_receive(&wave, 10, &rng);
    rtty_signal told = station.signal;
    told.mark_hz = station.signal.space_hz;
    told.space_hz = station.signal.mark_hz;
    logbook *log = logbook_keep(&audio, &told, usual);
    ck_assert(log->report.seems_reversed);
    ck_assert_uint_eq(log->count, 0);
    free(log);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, another_mode_prints_nothing, 0, 2 * (int)COUNT_OF(modes));
    tcase_add_loop_test(tests, noise_and_static_print_nothing, 0, 2);
    tcase_add_loop_test(tests, noise_from_a_narrow_filter_prints_nothing, 0, 2);
    tcase_add_test(tests, with_the_squelch_off_noise_prints);
    tcase_add_loop_test(tests, a_higher_squelch_passes_only_a_stronger_signal, 0, 2);
    tcase_add_loop_test(tests, the_wrong_polarity_is_reported_and_not_printed, 0, 2);
}
