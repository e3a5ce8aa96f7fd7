/* Senders on one frequency are told apart, and each is rebuilt well enough to be subtracted. */
#include <stdlib.h>

#include "rx/cancel/separator.h"
#include "support/station.h"
#include "support/suite.h"

#define SNR_DB 40.0
#define START_S 1.0

static const sender_prior ham = {{[MARK_TONE] = 2125, [SPACE_TONE] = 2295}, 90, 45.45, 7, false};

typedef struct {
    const char *name;
    keying_kind keying;
    double stop_units, shift_hz, jitter_s;
    double delay_s, spread_hz;
    double most_left_db; /* of the power that it has in its band */
} transmitter;

static const transmitter transmitters[] = {
    {"one oscillator", KEYING_CONTINUOUS, 1.5, 170, .most_left_db = -22},
    {"two oscillators", KEYING_TWO_OSCILLATORS, 1.42, 200, .most_left_db = -20},
    {"shaped", KEYING_SHAPED, 2, 170, .most_left_db = -22},
    {"uneven edges", KEYING_CONTINUOUS, 1.5, 170, 0.001, .most_left_db = -20},
    {"an echo", KEYING_CONTINUOUS, 1, 167, 0, 0.002, 1, -20},
};

static void add_sender(radio_wave *air, const transmitter *kind, double off_hz, double start_s,
                       double level_db, dice *rng)
{
    test_station station = test_station_preset("ham");
    station.keying = kind->keying;
    station.jitter_s = kind->jitter_s;
    station.signal.stop_units = kind->stop_units;
    station.signal.mark_hz += off_hz;
    station.signal.space_hz = station.signal.mark_hz + kind->shift_hz;
    char *text = random_traffic(20, rng);
    radio_wave wave = test_station_send(&station, text, rng);
    hf_fade(&wave, kind->delay_s, kind->spread_hz, rng);
    hf_join(air, &wave, start_s, level_db);
    free(text);
}

static separator *apart;

static const mixture *separate(radio_wave *air, sender_prior prior, dice *rng)
{
    recording audio = hf_noise(air->rate_hz, hf_seconds(air) + 0.5, SNR_DB, rng);
    hf_add_wave(&audio, air, 0, 0);
    const history heard = {.samples = audio.samples, .end = (int64_t)audio.count};
    apart = separator_create(audio.rate_hz);
    const mixture *mix = separator_run(apart, &heard, prior, START_S / 2, INFINITY);
    free(audio.samples);
    return mix;
}

START_TEST(one_sender_is_rebuilt_and_leaves_no_ghost)
{
    const transmitter *kind = &transmitters[_i];
    dice rng = {1};
    radio_wave air = {0};
    add_sender(&air, kind, 33, START_S, 0, &rng);
    const mixture *mix = separate(&air, ham, &rng);
    ck_assert_msg(mix->source_count == 1, "%s: %zu sources", kind->name, mix->source_count);
    const source *found = mix->sources;
    ck_assert_double_eq_tol(found->tone_hz[MARK_TONE], 2158, 1.5);
    ck_assert_double_eq_tol(found->tone_hz[SPACE_TONE], 2158 + kind->shift_hz, 1.5);
    ck_assert_double_eq_tol(found->period_s * ham.baud, 6 + kind->stop_units, 0.02);
    const double left = mixture_residual_power(mix);
    ck_assert_msg(power_to_db(left) < kind->most_left_db, "%s: %.1f dB is left", kind->name,
                  power_to_db(left));
    separator_destroy(apart);
}
END_TEST

START_TEST(three_senders_come_out_strongest_first)
{
    static const double off_hz[] = {-8, 40, 5};
    dice rng = {2};
    radio_wave air = {0};
    for (size_t i = 0; i < COUNT_OF(off_hz); i++)
        add_sender(&air, &transmitters[i], off_hz[i], START_S + 0.13 * (double)i, -5.0 * (double)i,
                   &rng);
    sender_prior prior = ham;
    /* The polarity is found too, when it may be wrong. */
    if (_i) {
        prior.tone_hz[MARK_TONE] = ham.tone_hz[SPACE_TONE];
        prior.tone_hz[SPACE_TONE] = ham.tone_hz[MARK_TONE];
        prior.may_be_reversed = true;
    }
    const mixture *mix = separate(&air, prior, &rng);
    ck_assert_uint_eq(mix->source_count, COUNT_OF(off_hz));
    for (size_t i = 0; i < COUNT_OF(off_hz); i++) {
        ck_assert_double_eq_tol(mix->sources[i].tone_hz[MARK_TONE], 2125 + off_hz[i], 1);
        ck_assert_double_eq_tol(power_to_db(mix->sources[i].power / mix->sources->power),
                                -5.0 * (double)i, 1.5);
    }
    separator_destroy(apart);
}
END_TEST

START_TEST(noise_and_silence_hold_no_sender)
{
    recording audio = hf_noise(8000, 6, _i ? INFINITY : 0, &(dice){3});
    const history heard = {.samples = audio.samples, .end = (int64_t)audio.count};
    apart = separator_create(audio.rate_hz);
    ck_assert_uint_eq(separator_run(apart, &heard, ham, START_S, INFINITY)->source_count, 0);
    separator_destroy(apart);
    free(audio.samples);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_sender_is_rebuilt_and_leaves_no_ghost, 0,
                        COUNT_OF(transmitters));
    tcase_add_loop_test(tests, three_senders_come_out_strongest_first, 0, 2);
    tcase_add_loop_test(tests, noise_and_silence_hold_no_sender, 0, 2);
}
