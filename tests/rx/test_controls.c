/* Retuning, resetting and setting the squelch of a receiver that is running. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "rtty/receiver.h"
#include "support/suite.h"
#include "support/typist.h"

#define CALL "CQ DE N0CALL N0CALL K"

enum { RATE_HZ = 48000 };

static rtty_receiver *receiver;
static dice rng;
static struct {
    char text[512];
    int open;
    double last_s, sum;
} heard;

static void on_event(void *context, const rtty_event *event)
{
    (void)context;
    heard.open += (event->kind == RTTY_EVENT_START) - (event->kind == RTTY_EVENT_END);
    heard.last_s = event->time_s;
    heard.sum += event->time_s + event->confidence + event->snr_db + event->signal->mark_hz;
    strncat(heard.text, event->text, sizeof heard.text - 1 - strlen(heard.text));
}

static test_station station_at(double mark_hz)
{
    test_station station = test_station_preset("ham");
    station.rate_hz = RATE_HZ;
    station.signal.mark_hz = mark_hz;
    station.signal.space_hz = mark_hz + 170;
    return station;
}

static void open_receiver(const rtty_signal *told, rtty_demod demod)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.demod = demod;
    config.on_event = on_event;
    rng = (dice){1};
    memset(&heard, 0, sizeof heard);
    receiver = rtty_receiver_create(told, &config, NULL);
}

static void close_receiver(void)
{
    rtty_receiver_destroy(receiver);
}

static void hear(radio_wave wave, double snr_db)
{
    recording audio = hf_noise(RATE_HZ, hf_seconds(&wave) + 1.5, snr_db, &rng);
    hf_add_wave(&audio, &wave, 0.3, 0);
    rtty_receiver_push(receiver, audio.samples, audio.count);
    free(audio.samples);
}

static void hear_call(const test_station *station, double snr_db)
{
    hear(test_station_send(station, CALL, &rng), snr_db);
}

START_TEST(a_retuned_receiver_copies_the_new_tones_and_not_the_old)
{
    const test_station low = station_at(915);
    const test_station high = station_at(3200);
    open_receiver(&low.signal, (rtty_demod)_i);
    hear_call(&low, 10);
    ck_assert(rtty_receiver_retune(receiver, &high.signal, NULL));
    ck_assert_str_eq(heard.text, CALL);
    ck_assert_int_eq(heard.open, 0);
    hear_call(&low, 10);
    hear_call(&high, -2);
    ck_assert_str_eq(heard.text, CALL CALL);
    /* Time has run on: the last character came before the tail and the noise after it. */
    ck_assert_double_eq_tol(heard.last_s, rtty_receiver_report(receiver)->audio_s - 1.8, 0.15);
}
END_TEST

START_TEST(a_retune_never_reaches_back_for_what_came_before_it)
{
    const test_station told = station_at(915);
    const test_station other = station_at(2125);
    open_receiver(NULL, RTTY_DEMOD_SEQUENCE);
    ck_assert(rtty_receiver_retune(receiver, &told.signal, NULL));
    hear_call(&other, 10);
    ck_assert(rtty_receiver_retune(receiver, NULL, NULL));
    hear_call(&told, 10);
    ck_assert_str_eq(heard.text, CALL);
}
END_TEST

START_TEST(a_change_that_is_refused_changes_nothing)
{
    const test_station station = station_at(2125);
    const rtty_signal too_high = station_at(9000).signal;
    rtty_signal navtex = RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(&navtex, "navtex", NULL);
    open_receiver(&station.signal, RTTY_DEMOD_SEQUENCE);
    rtty_error error;
    ck_assert(!rtty_receiver_retune(receiver, &too_high, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "create another"));
    ck_assert(!rtty_receiver_retune(receiver, &navtex, NULL));
    ck_assert(!rtty_receiver_set_squelch(receiver, 11, NULL));
    hear_call(&station, 0);
    ck_assert_str_eq(heard.text, CALL);
}
END_TEST

START_TEST(the_squelch_can_be_raised_and_lowered)
{
    const test_station station = station_at(2125);
    open_receiver(_i ? &station.signal : NULL, RTTY_DEMOD_SEQUENCE);
    ck_assert(rtty_receiver_set_squelch(receiver, 10, NULL));
    hear_call(&station, 0);
    ck_assert(rtty_receiver_set_squelch(receiver, 1, NULL));
    ck_assert_str_eq(heard.text, "");
    hear_call(&station, 0);
    ck_assert_str_eq(heard.text, CALL);
}
END_TEST

START_TEST(after_a_reset_the_events_are_those_of_a_new_receiver)
{
    const test_station station = station_at(2125);
    open_receiver(_i % 2 ? &station.signal : NULL, (rtty_demod)(_i / 2));
    double sums[2];
    for (size_t run = 0; run < COUNT_OF(sums); run++) {
        rng = (dice){2};
        memset(&heard, 0, sizeof heard);
        hear_call(&station, 0);
        rtty_receiver_finish(receiver);
        ck_assert_str_eq(heard.text, CALL);
        sums[run] = heard.sum;
        rtty_receiver_reset(receiver, RTTY_RESET_ALL);
    }
    ck_assert_double_eq(sums[0], sums[1]);
}
END_TEST

/* The preset expects a space to unshift, and this sender counts on it not to. */
START_TEST(a_sender_s_habit_outlasts_a_reset_only_if_asked)
{
    const test_station station = station_at(2125);
    open_receiver(&station.signal, RTTY_DEMOD_SEQUENCE);
    hear(typist_send(&station, SENDER_STAYS, "<UR 599 599 TU 73 88 OM 5 9 K", &rng), 20);
    rtty_receiver_finish(receiver);
    rtty_receiver_reset(receiver, (rtty_reset)_i);
    *heard.text = '\0';
    hear(typist_send(&station, SENDER_STAYS, "<NR 599 123", &rng), 20);
    ck_assert_str_eq(heard.text, _i == RTTY_RESET_KEEP_SENDERS ? "NR 599 123" : "NR 599 QWE");
}
END_TEST

#ifdef __SANITIZE_ADDRESS__
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
                                              void (*on_free)(const volatile void *));

static volatile size_t allocations;

static void count_allocation(const volatile void *block, size_t bytes)
{
    (void)block, (void)bytes;
    allocations++;
}

static void ignore_free(const volatile void *block)
{
    (void)block;
}

/* Only the sanitizer can see every allocation. */
START_TEST(no_control_allocates)
{
    const test_station low = station_at(915);
    const test_station high = station_at(3200);
    ck_assert(__sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free));
    open_receiver(&low.signal, (rtty_demod)_i);
    hear_call(&low, 10);
    const size_t before = allocations;
    const bool done = rtty_receiver_retune(receiver, &high.signal, NULL) &&
                      rtty_receiver_set_squelch(receiver, 2, NULL);
    rtty_receiver_reset(receiver, RTTY_RESET_ALL);
    const size_t after = allocations;
    ck_assert(done && before > 0 && after == before);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, close_receiver);
    tcase_add_loop_test(tests, a_retuned_receiver_copies_the_new_tones_and_not_the_old, 0, 2);
    tcase_add_test(tests, a_retune_never_reaches_back_for_what_came_before_it);
    tcase_add_test(tests, a_change_that_is_refused_changes_nothing);
    tcase_add_loop_test(tests, the_squelch_can_be_raised_and_lowered, 0, 2);
    tcase_add_loop_test(tests, after_a_reset_the_events_are_those_of_a_new_receiver, 0, 4);
    tcase_add_loop_test(tests, a_sender_s_habit_outlasts_a_reset_only_if_asked, 0, 2);
#ifdef __SANITIZE_ADDRESS__
    tcase_add_loop_test(tests, no_control_allocates, 0, 2);
#endif
}
