#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "support/band_scene.h"
#include "support/scorer.h"
#include "support/station.h"
#include "support/suite.h"

#define RATE_HZ 12000.0
#define FOX "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"
#define JUGS "PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS NOW"
#define SPHINX "SPHINX OF BLACK QUARTZ JUDGE MY VOW AT ONCE"

/* A skimmer tells the shift and the speed, and its slices are frugal. `decode` may tell nothing. */
static const rtty_signal tellings[] = {
    {.size = sizeof(rtty_signal), .shift_hz = 170, .baud = 45.45}, RTTY_SIGNAL_DEFAULTS};
enum { TOLD, UNTOLD, TELLINGS };

static band_scene scene;
static band_copy copy;

static band_receiver *created(int telling, const band_config *config)
{
    band_receiver *receiver = band_receiver_create(&tellings[telling], config, NULL);
    ck_assert_ptr_nonnull(receiver);
    return receiver;
}

static void finish(band_receiver *receiver)
{
    band_receiver_finish(receiver);
    ck_assert_uint_eq(band_receiver_signals(receiver), 0);
    band_receiver_destroy(receiver);
    for (size_t i = 0; i < MOST_COPIED_STATIONS; i++)
        ck_assert(!copy.stations[i].is_on);
}

static void listen_with(int telling, band_config config, size_t block)
{
    band_receiver *receiver = created(telling, &config);
    scene_play(&scene, receiver, 0, INFINITY, block);
    finish(receiver);
}

static void listen(int telling, band_choice choice)
{
    listen_with(telling, band_copy_config(&copy, scene.iq.rate_hz, choice), 4096);
}

static void expect_text(double mark_hz, const char *text)
{
    ck_assert_str_eq(band_copy_at(&copy, mark_hz)->text, text);
    ck_assert_double_eq_tol(band_copy_at(&copy, mark_hz)->mark_hz, mark_hz, 3);
}

static void set_three_stations(void)
{
    scene = scene_of_noise(RATE_HZ, 11, 1);
    scene_add_text(&scene, FOX, -4200, 170, 1, 0);
    scene_add_text(&scene, JUGS, 1300, -170, 1.2, 25);
    scene_add_text(&scene, SPHINX, 1850, 200, 1.1, 10);
    scene_add_carrier(&scene, 4000, 30);
}

static void free_scene(void)
{
    free(scene.iq.samples);
    scene.iq.samples = NULL;
}

START_TEST(every_signal_is_copied_from_its_start_in_either_polarity)
{
    set_three_stations();
    listen(_i, BAND_ALL);
    expect_text(-4200, FOX);
    expect_text(1300, JUGS);
    expect_text(1850, SPHINX);
    ck_assert_uint_eq(band_copy_stations(&copy), 3);
    ck_assert_double_eq_tol(band_copy_at(&copy, 1300)->space_hz, 1470, 3);
    ck_assert_double_eq_tol(band_copy_at(&copy, -4200)->first_s, 1.5, 0.03);
}
END_TEST

/* After 10 s each new frame takes the place of the oldest, which is where a slice begins. */
START_TEST(a_signal_that_comes_late_is_copied_with_nothing_before_it)
{
    scene = scene_of_noise(RATE_HZ, 26, 1);
    scene_add_text(&scene, FOX, -4200, 170, 14, 20);
    scene_add_text(&scene, JUGS, 1300, 170, 15.15, 20);
    scene_add_text(&scene, SPHINX, 3000, 170, 16.3, 20);
    listen(_i, BAND_ALL);
    expect_text(-4200, FOX);
    expect_text(1300, JUGS);
    expect_text(3000, SPHINX);
    ck_assert_double_eq_tol(band_copy_at(&copy, -4200)->first_s, 14.5, 0.03);
}
END_TEST

START_TEST(the_strongest_is_copied_though_a_carrier_is_stronger)
{
    set_three_stations();
    listen(_i, BAND_STRONGEST);
    ck_assert_str_eq(copy.stations[0].text, JUGS);
    ck_assert_uint_eq(band_copy_stations(&copy), 1);
}
END_TEST

START_TEST(a_named_signal_is_copied_and_its_neighbour_is_not)
{
    static const struct {
        double hz;
        const char *text;
    } cases[] = {{1880, SPHINX}, {-4200, FOX},   {1650, ""},
                 {3000, ""},     {1750, SPHINX}, {1385, JUGS}};
    set_three_stations();
    band_config config = band_copy_config(&copy, RATE_HZ, BAND_NAMED);
    config.named_hz = cases[_i].hz;
    listen_with(UNTOLD, config, 4096);
    ck_assert_str_eq(copy.stations[0].text, cases[_i].text);
}
END_TEST

START_TEST(a_named_mark_is_preferred_to_a_stronger_signal_that_lies_around_it)
{
    scene = scene_of_noise(RATE_HZ, 12, 14);
    scene_add_text(&scene, JUGS, 2425, 850, 1.5, 12);
    scene_add_text(&scene, FOX, 2000, 170, 0.5, 5);
    band_config config = band_copy_config(&copy, RATE_HZ, BAND_NAMED);
    config.named_hz = 2000;
    listen_with(UNTOLD, config, 4096);
    ck_assert_str_eq(copy.stations[0].text, FOX);
}
END_TEST

START_TEST(a_huge_sample_hides_nothing)
{
    static const struct {
        float size;
        size_t first, count;
    } spikes[] = {{1e30F, 0, 1}, {-3, 7000, 1}, {1e30F, 50000, 1}, {1e4F, 9000, 40}};
    set_three_stations();
    for (size_t n = 0; n < spikes[_i].count; n++)
        scene.iq.samples[spikes[_i].first + n] = spikes[_i].size;
    listen(TOLD, BAND_ALL);
    expect_text(-4200, FOX);
    expect_text(1300, JUGS);
    expect_text(1850, SPHINX);
}
END_TEST

/* Beyond a quarter of the rate, the image is the stronger. */
START_TEST(a_channel_that_is_a_sample_late_leaves_no_image)
{
    const bool is_crowded = _i >= 2;
    scene = scene_of_noise(RATE_HZ, 11, 15);
    scene_add_text(&scene, FOX, -4200, 170, 1, 15);
    if (is_crowded) {
        scene_add_text(&scene, JUGS, 3085, 170, 1.2, 25);
        scene_add_text(&scene, SPHINX, 900, 170, 1.1, 0);
    }
    scene_spoil(&scene, 30, 30);
    float *late = (float *)scene.iq.samples + _i % 2;
    for (size_t n = scene.iq.count - 1; n > 0; n--)
        late[2 * n] = late[2 * (n - 1)];
    listen(TOLD, BAND_ALL);
    expect_text(-4200, FOX);
    ck_assert_uint_eq(band_copy_stations(&copy), is_crowded ? 3 : 1);
    if (is_crowded) {
        expect_text(3085, JUGS);
        expect_text(900, SPHINX);
    }
}
END_TEST

START_TEST(every_signal_of_a_short_and_crowded_recording_is_copied)
{
    enum { SIGNALS = 150, SPACING_HZ = 600 };
    static const char text[] = "TEST K";
    scene = scene_of_noise(96000, 2.2, 16);
    for (int i = 0; i < SIGNALS; i++)
        scene_add_text(&scene, text, SPACING_HZ * (i + 0.25 - SIGNALS / 2.0), 170, 0, 15);
    listen(TOLD, BAND_ALL);
    ck_assert_uint_ge(copy.characters, SIGNALS * strlen(text));
}
END_TEST

START_TEST(neither_threads_nor_blocks_change_any_event)
{
    static const size_t blocks[] = {1, 777, 1000000};
    set_three_stations();
    listen(_i, BAND_ALL);
    const uint64_t digest = copy.digest;
    for (unsigned i = 0; i < COUNT_OF(blocks); i++) {
        band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
        config.threads = 2 + 3 * i;
        listen_with(_i, config, blocks[i]);
        ck_assert_uint_eq(copy.digest, digest);
    }
}
END_TEST

START_TEST(an_unhurried_receiver_copies_the_same)
{
    set_three_stations();
    band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
    config.unhurried = true;
    listen_with(_i, config, 4096);
    expect_text(-4200, FOX);
    expect_text(1300, JUGS);
    expect_text(1850, SPHINX);
}
END_TEST

START_TEST(a_faint_signal_is_found_and_its_start_replayed)
{
    scene = scene_of_noise(RATE_HZ, 45, 2);
    char *text = random_traffic(150, &scene.rng);
    scene_add_text(&scene, text, 2500, 170, 8, -12);
    listen(_i, BAND_ALL);
    ck_assert_double_lt(error_percent(text, band_copy_at(&copy, 2500)->text), 5);
    free(text);
}
END_TEST

START_TEST(an_over_that_ends_with_the_recording_is_copied)
{
    scene = scene_of_noise(RATE_HZ, 2.2, 3);
    scene_add_text(&scene, "TEST K", 2500, 170, 0, 15);
    listen(_i, BAND_ALL);
    expect_text(2500, "TEST K");
}
END_TEST

START_TEST(other_shifts_and_speeds_are_found)
{
    static const double formats[][2] = {{850, 45.45}, {450, 50}, {85, 50}, {170, 75}, {600, 100}};
    test_station station = test_station_preset("ham");
    station.signal.space_hz = station.signal.mark_hz + formats[_i][0];
    station.signal.baud = formats[_i][1];
    scene = scene_of_noise(RATE_HZ, 10, 4);
    radio_wave wave = test_station_send(&station, FOX, &scene.rng);
    scene_add_wave(&scene, &wave, station.signal.mark_hz, -2000, true, 1, 8);
    listen(UNTOLD, BAND_ALL);
    expect_text(-2000, FOX);
    ck_assert_uint_eq(band_copy_stations(&copy), 1);
}
END_TEST

START_TEST(the_spike_and_an_image_are_not_copied)
{
    scene = scene_of_noise(RATE_HZ, 10, 5);
    scene_add_text(&scene, FOX, 3000, 170, 1, 45);
    scene_spoil(&scene, 50, 20);
    listen(_i, BAND_ALL);
    expect_text(3000, FOX);
    ck_assert_uint_eq(band_copy_stations(&copy), 1);
}
END_TEST

START_TEST(real_signals_under_the_spike_and_an_image_are_copied)
{
    const double central_mark_hz = _i < TELLINGS ? 0 : 85;
    scene = scene_of_noise(RATE_HZ, 10, 6);
    scene_add_text(&scene, FOX, 3000, 170, 1, 35);
    scene_add_text(&scene, JUGS, -2830, 170, 1.2, 5);
    scene_add_text(&scene, SPHINX, central_mark_hz, 170, 1.1, 5);
    scene_spoil(&scene, 40, 20);
    listen(_i % TELLINGS, BAND_ALL);
    expect_text(3000, FOX);
    expect_text(-2830, JUGS);
    expect_text(central_mark_hz, SPHINX);
    ck_assert_uint_eq(band_copy_stations(&copy), 3);
}
END_TEST

START_TEST(a_sender_between_two_slices_is_reported_once)
{
    scene = scene_of_noise(RATE_HZ, 29, 7);
    scene_add_text(&scene, FOX, 2000, 170, 0, 10);
    scene_add_text(&scene, JUGS, 2080, 170, 9, 10);
    scene_add_text(&scene, SPHINX, 2040, 170, 19, 10);
    band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
    config.unhurried = _i >= TELLINGS;
    listen_with(_i % TELLINGS, config, 4096);
    char all[sizeof copy.stations[0].text * 2];
    snprintf(all, sizeof all, "%s%s", copy.stations[0].text, copy.stations[1].text);
    ck_assert_uint_eq(band_copy_stations(&copy), 2);
    ck_assert(strstr(all, FOX) && strstr(all, JUGS) && strstr(all, SPHINX));
    /* Each of the three texts has each of these letters once. */
    size_t count = 0;
    for (const char *each = all; *each; each++)
        count += strchr("QXZ", *each) != NULL;
    ck_assert_uint_eq(count, 9);
}
END_TEST

START_TEST(a_signal_that_drifts_is_handed_on)
{
    test_station station = test_station_preset("ham");
    station.drift_hz_per_s = 5;
    scene = scene_of_noise(RATE_HZ, 45, 8);
    char *text = random_traffic(200, &scene.rng);
    radio_wave wave = test_station_send(&station, text, &scene.rng);
    scene_add_wave(&scene, &wave, station.signal.mark_hz, 1000, true, 0, 10);
    listen(_i, BAND_STRONGEST);
    ck_assert_double_lt(error_percent(text, copy.stations[0].text), 3);
    free(text);
}
END_TEST

START_TEST(a_limit_sheds_the_weakest_until_it_is_lifted)
{
    scene = scene_of_noise(RATE_HZ, 36, 9);
    char *text = random_traffic(160, &scene.rng);
    for (int i = 0; i < 3; i++)
        scene_add_text(&scene, text, 1000 * (i + 1), 170, 0.1 * i, i == 1 ? 0 : 15);
    const band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
    band_receiver *receiver = created(TOLD, &config);
    scene_play(&scene, receiver, 0, 5, 4096);
    ck_assert_uint_eq(band_receiver_signals(receiver), 3);
    ck_assert_uint_eq(band_receiver_losses(receiver).full_at, 0);
    band_receiver_limit(receiver, 2);
    const size_t when_shed = strlen(band_copy_at(&copy, 2000)->text);
    scene_play(&scene, receiver, 5, 12, 4096);
    ck_assert_uint_eq(band_receiver_signals(receiver), 2);
    ck_assert_uint_eq(strlen(band_copy_at(&copy, 2000)->text), when_shed);
    band_receiver_limit(receiver, SIZE_MAX);
    scene_play(&scene, receiver, 12, INFINITY, 4096);
    ck_assert_uint_eq(band_receiver_signals(receiver), 3);
    finish(receiver);
    expect_text(1000, text);
    expect_text(3000, text);
    /* The replay makes up for nearly all of the gap, and repeats nothing. */
    ck_assert_uint_le(strlen(band_copy_at(&copy, 2000)->text), strlen(text));
    ck_assert_double_lt(error_percent(text, band_copy_at(&copy, 2000)->text), 10);
    free(text);
}
END_TEST

START_TEST(a_slice_is_closed_when_its_signal_has_gone)
{
    scene = scene_of_noise(RATE_HZ, 45, 10);
    scene_add_text(&scene, FOX, 2000, 170, 0, 10);
    const band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
    band_receiver *receiver = created(TOLD, &config);
    scene_play(&scene, receiver, 0, 20, 4096);
    ck_assert_uint_eq(band_receiver_signals(receiver), 1);
    scene_play(&scene, receiver, 20, INFINITY, 4096);
    ck_assert_uint_eq(band_receiver_signals(receiver), 0);
    finish(receiver);
}
END_TEST

START_TEST(noise_and_carriers_open_no_slice)
{
    scene = scene_of_noise(RATE_HZ, 30, 11);
    scene_add_carrier(&scene, 1000, 20);
    scene_add_carrier(&scene, 1170, 20);
    scene_spoil(&scene, 40, 30);
    const band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
    band_receiver *receiver = created(_i, &config);
    scene_play(&scene, receiver, 0, INFINITY, 4096);
    ck_assert_uint_eq(band_receiver_signals(receiver), 0);
    finish(receiver);
    ck_assert_uint_eq(copy.characters, 0);
}
END_TEST

START_TEST(real_audio_is_copied)
{
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = 500;
    station.signal.space_hz = 670;
    dice rng = {12};
    radio_wave wave = test_station_send(&station, FOX, &rng);
    recording audio = hf_receive(&wave, _i < TELLINGS ? 0 : INFINITY, &rng);
    band_config config = band_copy_config(&copy, audio.rate_hz, BAND_ALL);
    config.is_audio = true;
    band_receiver *receiver = created(_i % TELLINGS, &config);
    band_receiver_push(receiver, audio.samples, audio.count);
    finish(receiver);
    expect_text(500, FOX);
    ck_assert_uint_eq(band_copy_stations(&copy), 1);
    free(audio.samples);
}
END_TEST

START_TEST(the_narrowest_and_the_widest_bands_are_copied)
{
    const double rate_hz = _i ? MAX_IQ_RATE_HZ : 8000;
    scene = scene_of_noise(rate_hz, 2.6, 13);
    scene_add_text(&scene, "CQ TEST K", -0.45 * rate_hz, 170, 0, 10);
    listen(UNTOLD, BAND_STRONGEST);
    expect_text(-0.45 * rate_hz, "CQ TEST K");
}
END_TEST

START_TEST(a_rate_or_a_frequency_beyond_the_band_is_refused)
{
    rtty_error error;
    band_config config = band_copy_config(&copy, 2.0 * MAX_IQ_RATE_HZ, BAND_NAMED);
    ck_assert_ptr_null(band_receiver_create(NULL, &config, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "rate"));
    config.rate_hz = RATE_HZ;
    config.named_hz = RATE_HZ;
    ck_assert_ptr_null(band_receiver_create(NULL, &config, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "centre"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, free_scene);
    tcase_add_loop_test(tests, every_signal_is_copied_from_its_start_in_either_polarity, 0,
                        TELLINGS);
    tcase_add_loop_test(tests, a_signal_that_comes_late_is_copied_with_nothing_before_it, 0,
                        TELLINGS);
    tcase_add_loop_test(tests, the_strongest_is_copied_though_a_carrier_is_stronger, 0, TELLINGS);
    tcase_add_loop_test(tests, a_named_signal_is_copied_and_its_neighbour_is_not, 0, 6);
    tcase_add_test(tests, a_named_mark_is_preferred_to_a_stronger_signal_that_lies_around_it);
    tcase_add_loop_test(tests, a_huge_sample_hides_nothing, 0, 4);
    tcase_add_loop_test(tests, a_channel_that_is_a_sample_late_leaves_no_image, 0, 4);
    tcase_add_test(tests, every_signal_of_a_short_and_crowded_recording_is_copied);
    tcase_add_loop_test(tests, neither_threads_nor_blocks_change_any_event, 0, TELLINGS);
    tcase_add_loop_test(tests, an_unhurried_receiver_copies_the_same, 0, TELLINGS);
    tcase_add_loop_test(tests, a_faint_signal_is_found_and_its_start_replayed, 0, TELLINGS);
    tcase_add_loop_test(tests, an_over_that_ends_with_the_recording_is_copied, 0, TELLINGS);
    tcase_add_loop_test(tests, other_shifts_and_speeds_are_found, 0, 5);
    tcase_add_loop_test(tests, the_spike_and_an_image_are_not_copied, 0, TELLINGS);
    tcase_add_loop_test(tests, real_signals_under_the_spike_and_an_image_are_copied, 0,
                        2 * TELLINGS);
    tcase_add_loop_test(tests, a_sender_between_two_slices_is_reported_once, 0, 2 * TELLINGS);
    tcase_add_loop_test(tests, a_signal_that_drifts_is_handed_on, 0, TELLINGS);
    tcase_add_test(tests, a_limit_sheds_the_weakest_until_it_is_lifted);
    tcase_add_test(tests, a_slice_is_closed_when_its_signal_has_gone);
    tcase_add_loop_test(tests, noise_and_carriers_open_no_slice, 0, TELLINGS);
    tcase_add_loop_test(tests, real_audio_is_copied, 0, 2 * TELLINGS);
    tcase_add_loop_test(tests, the_narrowest_and_the_widest_bands_are_copied, 0, 2);
    tcase_add_test(tests, a_rate_or_a_frequency_beyond_the_band_is_refused);
}
