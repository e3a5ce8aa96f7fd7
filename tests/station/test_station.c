#include <string.h>

#include "base/numbers.h"
#include "support/bench_station.h"
#include "support/station.h"
#include "support/suite.h"
#include "support/typist.h"

#define CQ "CQ TEST N1CALL N1CALL CQ"

static station *our_station;
static char traffic[1024];
static dice rng;

static void keep_traffic(void *context, log_direction direction, const char *text,
                         double confidence)
{
    (void)context;
    (void)direction;
    (void)confidence;
    strncat(traffic, text, sizeof traffic - strlen(traffic) - 1);
}

static void open_station(void)
{
    rng = (dice){1};
    *traffic = '\0';
    our_station = bench_station(true, keep_traffic, NULL);
}

static void close_station(void)
{
    bench_station_close(our_station);
}

static const double SNR_DB = 3;

static void hear(recording audio)
{
    enum { BLOCK = 160 };
    for (size_t at = 0; at < audio.count; at += BLOCK)
        ck_assert(
            station_hear(our_station, audio.samples + at, min_size(BLOCK, audio.count - at), NULL));
    free(audio.samples);
}

static void hear_noise(double seconds)
{
    hear(hf_noise(8000, seconds, SNR_DB, &rng));
}

static radio_wave call_from(tuning_side place, const char *text)
{
    test_station other = test_station_preset("ham");
    other.signal.mark_hz = (place.reversed ? 2295 : 2125) + place.offset_hz;
    other.signal.space_hz = (place.reversed ? 2125 : 2295) + place.offset_hz;
    return test_station_send(&other, text, &rng);
}

static void hear_call(tuning_side place, const char *text)
{
    radio_wave wave = call_from(place, text);
    hear(hf_receive(&wave, SNR_DB, &rng));
}

static bool is_missing(void)
{
    missed_signal missed;
    return station_is_missing(our_station, &missed);
}

static const tuning_side places[] = {{0, true},    {100, true},  {-100, false}, {-170, true},
                                     {170, false}, {330, false}, {-850, true}};

START_TEST(one_key_goes_to_a_missed_call_and_copies_all_of_it)
{
    hear_noise(1);
    hear_call(places[_i], CQ);
    hear_noise(3);
    ck_assert(is_missing());
    *traffic = '\0';
    station_go_to_missed(our_station);
    ck_assert(!is_missing());
    hear_noise(2);
    /* If only the caller's mark lay on our tones, a line had been started from that tone alone. */
    ck_assert_str_eq(traffic + (*traffic == '\n'), CQ);
    ck_assert_double_eq_tol(our_station->tuned.receive.offset_hz, places[_i].offset_hz, 5);
    ck_assert(our_station->tuned.receive.reversed == places[_i].reversed);
    ck_assert_double_eq(tuning_sent(&our_station->tuned).mark_hz, 2125);
}
END_TEST

START_TEST(going_there_in_mid_call_neither_loses_nor_repeats)
{
    radio_wave wave = call_from(places[1], CQ " " CQ);
    const recording whole = hf_receive(&wave, SNR_DB, &rng);
    size_t at = 0;
    for (; at < whole.count && !is_missing(); at++)
        station_hear(our_station, whole.samples + at, 1, NULL);
    ck_assert_uint_lt(at, whole.count / 2);
    station_go_to_missed(our_station);
    station_hear(our_station, whole.samples + at, whole.count - at, NULL);
    free(whole.samples);
    hear_noise(2);
    ck_assert_str_eq(traffic, CQ " " CQ);
}
END_TEST

START_TEST(noise_and_what_was_copied_are_never_reported)
{
    for (int second = 0; second < 20; second++) {
        hear_noise(1);
        ck_assert(!is_missing());
    }
    hear_call((tuning_side){.offset_hz = 40}, CQ);
    hear_noise(2);
    ck_assert_str_eq(traffic, CQ);
    tuning wanted = our_station->tuned;
    tuning_move_receiver(&wanted, -200);
    ck_assert(station_retune(our_station, &wanted));
    ck_assert(!is_missing());
}
END_TEST

START_TEST(the_nearer_of_two_is_chosen_and_both_are_forgotten_in_time)
{
    radio_wave weak = call_from((tuning_side){.offset_hz = 300}, CQ);
    radio_wave strong = call_from((tuning_side){.offset_hz = -700}, "CQ DE N2CALL N2CALL TEST");
    recording audio = hf_receive(&weak, SNR_DB, &rng);
    hf_add_wave(&audio, &strong, 0, 10);
    hear(audio);
    hear_noise(1);
    missed_signal missed;
    ck_assert(station_is_missing(our_station, &missed));
    ck_assert_double_eq_tol(missed.signal.mark_hz, 2425, 5);
    hear_noise(13);
    ck_assert(!is_missing());
}
END_TEST

START_TEST(only_netting_moves_the_transmitter_to_the_tones_received)
{
    our_station->tuned.netting = _i;
    hear_call((tuning_side){.offset_hz = 30}, CQ);
    ck_assert(station_transmit(our_station));
    ck_assert_double_eq_tol(our_station->sender.signal.mark_hz, _i ? 2155 : 2125, 3);
    ck_assert_double_eq(our_station->sender.signal.space_hz - our_station->sender.signal.mark_hz,
                        170);
}
END_TEST

START_TEST(a_tuning_that_cannot_be_had_changes_nothing)
{
    tuning wanted = our_station->tuned;
    tuning_move_receiver(&wanted, 2000);
    ck_assert(!station_retune(our_station, &wanted));
    ck_assert_str_ne(our_station->message.message, "");
    ck_assert(station_transmit(our_station));
    wanted = our_station->tuned;
    wanted.transmit.reversed = true;
    ck_assert(!station_retune(our_station, &wanted));
    ck_assert_double_eq(tuning_received(&our_station->tuned).mark_hz, 2125);
    ck_assert_double_eq(tuning_sent(&our_station->tuned).mark_hz, 2125);
}
END_TEST

/* The preset unshifts on a space, but the other station stays in figures after one. */
START_TEST(the_other_station_s_habit_is_remembered_through_our_over)
{
    const test_station other = test_station_preset("ham");
    radio_wave wave = typist_send(&other, SENDER_STAYS, "<UR 599 599 TU 73 88 OM 5 9 K", &rng);
    hear(hf_receive(&wave, 20, &rng));
    ck_assert(station_transmit(our_station));
    station_abort(our_station);
    while (our_station->state != STATION_RECEIVING)
        station_run(our_station);
    our_station->deaf_until_s = 0;
    *traffic = '\0';
    wave = typist_send(&other, SENDER_STAYS, "<NR 599 123", &rng);
    hear(hf_receive(&wave, 20, &rng));
    hear_noise(1);
    ck_assert_ptr_nonnull(strstr(traffic, "NR 599 123"));
}
END_TEST

START_TEST(the_presets_come_round_again)
{
    static const char *const names[] = {"ham75", "weather", "tdd", "wide", "ham"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        station_next_preset(our_station);
        hear_noise(0.1);
        ck_assert_str_eq(tuning_preset_name(&our_station->tuned), names[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_station, close_station);
    tcase_add_loop_test(tests, one_key_goes_to_a_missed_call_and_copies_all_of_it, 0,
                        COUNT_OF(places));
    tcase_add_test(tests, going_there_in_mid_call_neither_loses_nor_repeats);
    tcase_add_test(tests, noise_and_what_was_copied_are_never_reported);
    tcase_add_test(tests, the_nearer_of_two_is_chosen_and_both_are_forgotten_in_time);
    tcase_add_loop_test(tests, only_netting_moves_the_transmitter_to_the_tones_received, 0, 2);
    tcase_add_test(tests, a_tuning_that_cannot_be_had_changes_nothing);
    tcase_add_test(tests, the_other_station_s_habit_is_remembered_through_our_over);
    tcase_add_test(tests, the_presets_come_round_again);
}
