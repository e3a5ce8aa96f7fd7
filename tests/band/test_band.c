/* The band receiver copies each signal whole, whatever its format, its time and the band's width.
 */
#include "band/fixture.h"
#include "base/limits.h"
#include "support/scorer.h"
#include "support/station.h"

START_TEST(every_signal_is_copied_from_its_start_in_either_polarity)
{
    set_three_stations();
    receive(_i, BAND_ALL);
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
    receive(_i, BAND_ALL);
    expect_text(-4200, FOX);
    expect_text(1300, JUGS);
    expect_text(3000, SPHINX);
    ck_assert_double_eq_tol(band_copy_at(&copy, -4200)->first_s, 14.5, 0.03);
}
END_TEST

START_TEST(every_signal_of_a_short_and_crowded_recording_is_copied)
{
    enum { SIGNALS = 150, SPACING_HZ = 600 };
    static const char text[] = "TEST K";
    scene = scene_of_noise(96000, 2.2, 16);
    for (int i = 0; i < SIGNALS; i++)
        scene_add_text(&scene, text, SPACING_HZ * (i + 0.25 - SIGNALS / 2.0), 170, 0, 15);
    receive(TOLD, BAND_ALL);
    ck_assert_uint_ge(copy.characters, SIGNALS * strlen(text));
}
END_TEST

START_TEST(neither_threads_nor_blocks_change_any_event)
{
    static const size_t blocks[] = {1, 777, 1000000};
    set_three_stations();
    receive(_i, BAND_ALL);
    const uint64_t digest = copy.digest;
    for (unsigned i = 0; i < COUNT_OF(blocks); i++) {
        band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
        config.threads = 2 + 3 * i;
        receive_with(_i, config, blocks[i]);
        ck_assert_uint_eq(copy.digest, digest);
    }
}
END_TEST

START_TEST(an_unhurried_receiver_copies_the_same)
{
    set_three_stations();
    band_config config = band_copy_config(&copy, RATE_HZ, BAND_ALL);
    config.unhurried = true;
    receive_with(_i, config, 4096);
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
    receive(_i, BAND_ALL);
    ck_assert_double_lt(error_percent(text, band_copy_at(&copy, 2500)->text), 5);
    free(text);
}
END_TEST

START_TEST(an_over_that_ends_with_the_recording_is_copied)
{
    scene = scene_of_noise(RATE_HZ, 2.2, 3);
    scene_add_text(&scene, "TEST K", 2500, 170, 0, 15);
    receive(_i, BAND_ALL);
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
    receive(UNTOLD, BAND_ALL);
    expect_text(-2000, FOX);
    ck_assert_uint_eq(band_copy_stations(&copy), 1);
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
    receive(UNTOLD, BAND_STRONGEST);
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
    tcase_add_test(tests, every_signal_of_a_short_and_crowded_recording_is_copied);
    tcase_add_loop_test(tests, neither_threads_nor_blocks_change_any_event, 0, TELLINGS);
    tcase_add_loop_test(tests, an_unhurried_receiver_copies_the_same, 0, TELLINGS);
    tcase_add_loop_test(tests, a_faint_signal_is_found_and_its_start_replayed, 0, TELLINGS);
    tcase_add_loop_test(tests, an_over_that_ends_with_the_recording_is_copied, 0, TELLINGS);
    tcase_add_loop_test(tests, other_shifts_and_speeds_are_found, 0, 5);
    tcase_add_loop_test(tests, real_audio_is_copied, 0, 2 * TELLINGS);
    tcase_add_loop_test(tests, the_narrowest_and_the_widest_bands_are_copied, 0, 2);
    tcase_add_test(tests, a_rate_or_a_frequency_beyond_the_band_is_refused);
}
