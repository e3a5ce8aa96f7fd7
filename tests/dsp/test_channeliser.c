#include <stdlib.h>

#include "dsp/channeliser.h"
#include "dsp/phasor.h"
#include "support/dice.h"
#include "support/suite.h"

#define SECONDS 0.6
#define WIDTH_HZ 1000.0
#define AMPLITUDE 0.1F

static const double rates_hz[] = {8000, 11999.2, 44100, 192000, 2048000, 3200000};

static float complex *samples;
static size_t count;
static double rate_hz;

static void start(double at_rate_hz)
{
    rate_hz = at_rate_hz;
    count = (size_t)(SECONDS * rate_hz);
    samples = must_allocate(count, sizeof *samples);
}

static void add_tone(double hz, float complex gain)
{
    for (size_t n = 0; n < count; n++)
        samples[n] += times(gain, turned(hz * (double)n / rate_hz));
}

static channeliser *played(bool is_real, double kept_s)
{
    channeliser *band = channeliser_create(rate_hz, is_real, kept_s);
    ck_assert_ptr_nonnull(band);
    float *parts = (float *)samples;
    for (size_t n = 0; is_real && n < count; n++)
        parts[n] = parts[2 * n];
    for (size_t done = 0; done < count;)
        done += channeliser_push(band, parts + (is_real ? 1 : 2) * done, count - done);
    free(samples);
    return band;
}

/* How far a channel's last frames differ from a tone, in dB below AMPLITUDE. Frees `band`. */
static double error_db(channeliser *band, double centre_hz, double tone_hz, double amplitude)
{
    const band_spectra *spectra = channeliser_spectra(band);
    const passband cut = channeliser_passband(band, centre_hz, WIDTH_HZ);
    const int64_t first = spectra->end - 4;
    double error = 0;
    for (int64_t frame = first; frame < spectra->end; frame++) {
        float audio[MAX_CHANNEL_HOP];
        channeliser_read(band, &cut, frame, audio);
        for (size_t n = 0; n < cut.hop; n++) {
            const double time_s = (double)frame * spectra->hop_s + (double)n / cut.rate_hz;
            /* The dial's oscillator started with the first frame, an eighth of one early. */
            const double dial_cycles = cut.dial_hz * (time_s + 1 / (8 * spectra->bin_hz));
            error += pow(audio[n] - amplitude * cos(TWO_PI * (tone_hz * time_s - dial_cycles)), 2);
        }
    }
    const double tone =
        AMPLITUDE * AMPLITUDE / 2 * (double)(spectra->end - first) * (double)cut.hop;
    channeliser_destroy(band);
    return -power_to_db(error / tone);
}

START_TEST(a_tone_comes_out_whole_and_on_time)
{
    start(rates_hz[_i]);
    const double centre_hz = (_i % 2 ? 0.31 : -0.31) * rate_hz;
    add_tone(centre_hz + WIDTH_HZ / 2, AMPLITUDE);
    ck_assert_double_gt(error_db(played(false, 1), centre_hz, centre_hz + WIDTH_HZ / 2, AMPLITUDE),
                        50);
}
END_TEST

START_TEST(a_real_tone_comes_out_whole_though_its_channel_reaches_below_0_hz)
{
    start(8000);
    add_tone(703, AMPLITUDE);
    ck_assert_double_gt(error_db(played(true, 1), 400, 703, AMPLITUDE), 40);
}
END_TEST

START_TEST(a_tone_outside_the_channel_is_shut_out)
{
    static const double apart_hz[] = {-1100, 1100, 3007, -20000};
    start(48000);
    add_tone(9000 + apart_hz[_i], AMPLITUDE);
    ck_assert_double_gt(error_db(played(false, 1), 9000, 0, 0), 60);
}
END_TEST

START_TEST(the_spike_at_the_centre_is_removed)
{
    start(48000);
    add_tone(0, phasor(AMPLITUDE, -AMPLITUDE));
    ck_assert_double_gt(error_db(played(false, 1), 0, 0, 0), 80);
}
END_TEST

START_TEST(an_image_is_cancelled)
{
    start(48000);
    add_tone(7003, AMPLITUDE);
    add_tone(-7003, phasor(0.1F, 0.05F) * AMPLITUDE);
    ck_assert_double_gt(error_db(played(false, 1), -7000, 0, 0), 60);
}
END_TEST

START_TEST(a_real_tone_beside_an_image_is_kept)
{
    start(48000);
    add_tone(7003, 10 * AMPLITUDE);
    add_tone(-7003, AMPLITUDE);
    add_tone(-7020, AMPLITUDE);
    ck_assert_double_gt(error_db(played(false, 1), -7000, -7020, AMPLITUDE), 20);
}
END_TEST

START_TEST(only_the_last_frames_are_kept_and_the_newest_has_a_spectrum)
{
    start(48000);
    add_tone(-1000, AMPLITUDE);
    channeliser *band = played(false, 0.2);
    const band_spectra *spectra = channeliser_spectra(band);
    ck_assert_double_eq_tol((double)(spectra->end - spectra->oldest) * spectra->hop_s,
                            0.2 + spectra->hop_s / 2, spectra->hop_s / 2);
    ck_assert_double_eq_tol(spectra->power[spectra->bins / 2 - (size_t)(1000 / spectra->bin_hz)],
                            AMPLITUDE * AMPLITUDE, 1e-4);
    ck_assert_double_gt(error_db(band, -1000, -1000, AMPLITUDE), 50);
}
END_TEST

START_TEST(samples_that_are_not_numbers_leave_no_trace)
{
    start(48000);
    add_tone(5000, AMPLITUDE);
    samples[100] = phasor(NAN, -INFINITY);
    ck_assert_double_gt(error_db(played(false, 1), 5000, 5000, AMPLITUDE), 50);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_tone_comes_out_whole_and_on_time, 0, COUNT_OF(rates_hz));
    tcase_add_test(tests, a_real_tone_comes_out_whole_though_its_channel_reaches_below_0_hz);
    tcase_add_loop_test(tests, a_tone_outside_the_channel_is_shut_out, 0, 4);
    tcase_add_test(tests, the_spike_at_the_centre_is_removed);
    tcase_add_test(tests, an_image_is_cancelled);
    tcase_add_test(tests, a_real_tone_beside_an_image_is_kept);
    tcase_add_test(tests, only_the_last_frames_are_kept_and_the_newest_has_a_spectrum);
    tcase_add_test(tests, samples_that_are_not_numbers_leave_no_trace);
}
