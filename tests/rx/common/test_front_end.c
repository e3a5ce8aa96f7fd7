#include "rx/common/front_end.h"
#include "support/dice.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, SIDES = 5 };

START_TEST(a_side_is_repeated_only_if_it_adds_nothing)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.channels = SIDES;
    const front_end_plan plan = {
        .top_hz = 3600, .replay_s = REPLAY_S, .blanked = true, .levelled = true};
    front_end *front = front_end_create(&config, &plan);
    dice rng = {1};
    for (int n = 0; n < 3 * RATE_HZ; n++) {
        const float noise = 0.1F * (float)dice_gaussian(&rng);
        const float brief_tone = n / (RATE_HZ / 2) == 3 ? 0.003F * sinf((float)n) : 0;
        const float frame[SIDES] = {0, noise, -0.5F * noise, noise + brief_tone, 0};
        ck_assert_uint_eq(front_end_push(front, frame, 1), 1);
    }
    static const bool repeated[SIDES] = {false, false, true, false, true};
    for (size_t side = 0; side < SIDES; side++)
        ck_assert_int_eq(working_audio_is_repeated(front_end_audio(front), side, 2),
                         repeated[side]);
    front_end_destroy(front);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_side_is_repeated_only_if_it_adds_nothing);
}
