/* Which signals the band receiver copies: the strongest, a named one, or as many as a limit allows.
 */
#include <stdio.h>

#include "band/fixture.h"
#include "support/scorer.h"
#include "support/station.h"

START_TEST(the_strongest_is_copied_though_a_carrier_is_stronger)
{
    set_three_stations();
    receive(_i, BAND_STRONGEST);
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
    receive_with(UNTOLD, config, 4096);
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
    receive_with(UNTOLD, config, 4096);
    ck_assert_str_eq(copy.stations[0].text, FOX);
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
    receive_with(_i % TELLINGS, config, 4096);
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
    receive(_i, BAND_STRONGEST);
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

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, free_scene);
    tcase_add_loop_test(tests, the_strongest_is_copied_though_a_carrier_is_stronger, 0, TELLINGS);
    tcase_add_loop_test(tests, a_named_signal_is_copied_and_its_neighbour_is_not, 0, 6);
    tcase_add_test(tests, a_named_mark_is_preferred_to_a_stronger_signal_that_lies_around_it);
    tcase_add_loop_test(tests, a_sender_between_two_slices_is_reported_once, 0, 2 * TELLINGS);
    tcase_add_loop_test(tests, a_signal_that_drifts_is_handed_on, 0, TELLINGS);
    tcase_add_test(tests, a_limit_sheds_the_weakest_until_it_is_lifted);
    tcase_add_test(tests, a_slice_is_closed_when_its_signal_has_gone);
    tcase_add_loop_test(tests, noise_and_carriers_open_no_slice, 0, TELLINGS);
}
