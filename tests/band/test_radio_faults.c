/* The band receiver under a software radio's faults: wild samples, skew, a spike and images. */
#include "band/fixture.h"

START_TEST(a_huge_sample_hides_nothing)
{
    static const struct {
        float size;
        size_t first, count;
    } spikes[] = {{1e30F, 0, 1}, {-3, 7000, 1}, {1e30F, 50000, 1}, {1e4F, 9000, 40}};
    set_three_stations();
    for (size_t n = 0; n < spikes[_i].count; n++)
        scene.iq.samples[spikes[_i].first + n] = spikes[_i].size;
    receive(TOLD, BAND_ALL);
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
    receive(TOLD, BAND_ALL);
    expect_text(-4200, FOX);
    ck_assert_uint_eq(band_copy_stations(&copy), is_crowded ? 3 : 1);
    if (is_crowded) {
        expect_text(3085, JUGS);
        expect_text(900, SPHINX);
    }
}
END_TEST

START_TEST(the_spike_and_an_image_are_not_copied)
{
    scene = scene_of_noise(RATE_HZ, 10, 5);
    scene_add_text(&scene, FOX, 3000, 170, 1, 45);
    scene_spoil(&scene, 50, 20);
    receive(_i, BAND_ALL);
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
    receive(_i % TELLINGS, BAND_ALL);
    expect_text(3000, FOX);
    expect_text(-2830, JUGS);
    expect_text(central_mark_hz, SPHINX);
    ck_assert_uint_eq(band_copy_stations(&copy), 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, free_scene);
    tcase_add_loop_test(tests, a_huge_sample_hides_nothing, 0, 4);
    tcase_add_loop_test(tests, a_channel_that_is_a_sample_late_leaves_no_image, 0, 4);
    tcase_add_loop_test(tests, the_spike_and_an_image_are_not_copied, 0, TELLINGS);
    tcase_add_loop_test(tests, real_signals_under_the_spike_and_an_image_are_copied, 0,
                        2 * TELLINGS);
}
