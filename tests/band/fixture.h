/* What the band receiver's suites share: one scene, what was copied from it, and their checks. */
#ifndef TESTS_BAND_FIXTURE_H
#define TESTS_BAND_FIXTURE_H

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/band_scene.h"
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

static inline band_receiver *created(int telling, const band_config *config)
{
    band_receiver *receiver = band_receiver_create(&tellings[telling], config, NULL);
    ck_assert_ptr_nonnull(receiver);
    return receiver;
}

static inline void finish(band_receiver *receiver)
{
    band_receiver_finish(receiver);
    ck_assert_uint_eq(band_receiver_signals(receiver), 0);
    band_receiver_destroy(receiver);
    for (size_t i = 0; i < MAX_COPIED_STATIONS; i++)
        ck_assert(!copy.stations[i].is_on);
}

static inline void receive_with(int telling, band_config config, size_t block)
{
    band_receiver *receiver = created(telling, &config);
    scene_play(&scene, receiver, 0, INFINITY, block);
    finish(receiver);
}

static inline void receive(int telling, band_choice choice)
{
    receive_with(telling, band_copy_config(&copy, scene.iq.rate_hz, choice), 4096);
}

static inline void expect_text(double mark_hz, const char *text)
{
    ck_assert_str_eq(band_copy_at(&copy, mark_hz)->text, text);
    ck_assert_double_eq_tol(band_copy_at(&copy, mark_hz)->mark_hz, mark_hz, 3);
}

static inline void set_three_stations(void)
{
    scene = scene_of_noise(RATE_HZ, 11, 1);
    scene_add_text(&scene, FOX, -4200, 170, 1, 0);
    scene_add_text(&scene, JUGS, 1300, -170, 1.2, 25);
    scene_add_text(&scene, SPHINX, 1850, 200, 1.1, 10);
    scene_add_carrier(&scene, 4000, 30);
}

static inline void free_scene(void)
{
    free(scene.iq.samples);
    scene.iq.samples = NULL;
}

#endif
