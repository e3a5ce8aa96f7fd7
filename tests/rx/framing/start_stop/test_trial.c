#include <stdlib.h>

#include "rx/framing/start_stop/framing.h"
#include "rx/modes.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000 };

/* Tries a clear signal, on a pair whose mark and space may be crossed. */
static trial_result try_signal(double mark_hz, double space_hz, bool crossed)
{
    dice rng = {1};
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = mark_hz;
    station.signal.space_hz = space_hz;
    radio_wave wave = test_station_send(&station, "CQ DE N0CALL", &rng);
    recording heard = hf_receive(&wave, 15, &rng);
    history audio;
    ck_assert(history_init(&audio, 2 * heard.count, heard.count));
    history_append(&audio, heard.samples, heard.count);
    free(heard.samples);

    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    settings set;
    ck_assert(settings_take(&set, &(rtty_signal)RTTY_SIGNAL_DEFAULTS, &config, NULL));
    const candidate pair = {.tone_hz = {[MARK_TONE] = crossed ? space_hz : mark_hz,
                                        [SPACE_TONE] = crossed ? mark_hz : space_hz}};
    void *trials = start_stop_trial.create(&set, RATE_HZ);
    trial_result result = {0};
    start_stop_trial.run(trials, pair, (trial_terms){.audio = &audio, .top_baud = INFINITY},
                         &result);
    start_stop_trial.destroy(trials);
    history_free(&audio);
    return result;
}

START_TEST(a_trial_costs_the_same_whichever_tone_is_mark)
{
    const trial_result low = try_signal(2125, 2295, _i);
    const trial_result high = try_signal(2295, 2125, _i);
    ck_assert_int_eq(low.outcome, TRIAL_PASSED);
    ck_assert_int_eq(high.outcome, TRIAL_PASSED);
    ck_assert_double_eq_tol(high.seen.signal.mark_hz, 2295, 3);
    ck_assert_double_eq_tol((double)high.work / (double)low.work, 1, 0.3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_trial_costs_the_same_whichever_tone_is_mark, 0, 2);
}
