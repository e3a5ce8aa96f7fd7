/* Hand typing keeps no clock, and rests on mark between its characters. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/expect_copy.h"
#include "support/station.h"
#include "support/suite.h"

static test_station typist(double baud, double shift_hz)
{
    test_station station = test_station_preset("ham");
    station.signal.baud = baud;
    station.signal.shift_hz = shift_hz;
    station.signal.space_hz = station.signal.mark_hz + shift_hz;
    station.pause_s = 0.3;
    return station;
}

/* A shift code holds only a unit or two of space. If one is lost, what follows prints wrong. */
START_TEST(no_shift_is_lost_in_a_pause)
{
    static const char text[] = "K1ABC DL2XYZ JA3ZZZ VK4QQQ G5AAA F6BBB W7CCC SM8DDD OH9EEE N0CALL";
    dice rng = {(uint64_t)_i + 1};
    const test_station station = typist(75, 170);
    radio_wave wave = test_station_send(&station, text, &rng);
    hf_fade(&wave, 0.001, 0.5, &rng);
    recording audio = hf_receive(&wave, 20, &rng);
    logbook *log =
        logbook_keep(&audio, &station.signal, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS);
    char *copied = logbook_text(log, 0);
    /* The first two calls teach the demodulator, which is what hears such a unit in a fade. */
    static const char *const shifts[] = {"3Z", "4Q", "5A", "6B", "7C", "8D", "9E", "0C"};
    for (size_t n = 0; n < COUNT_OF(shifts); n++)
        ck_assert_msg(strstr(copied, shifts[n]), "no %s in %s", shifts[n], copied);
    free(copied);
    free(log);
}
END_TEST

/* The first two characters may fit another speed, and a pause after them is not the end. */
START_TEST(a_slow_start_is_not_taken_for_a_whole_message_at_another_speed)
{
    static const char text[] = "MPC VVV DE N0CALL";
    dice rng = {(uint64_t)_i + 1};
    test_station station = typist(75, 425);
    station.pause_s = 0.4;
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 10, &rng);
    expect_copy("a slow start", &audio, &station.signal, text, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, no_shift_is_lost_in_a_pause, 0, 24);
    tcase_add_loop_test(tests, a_slow_start_is_not_taken_for_a_whole_message_at_another_speed, 0,
                        24);
}
