/* The station's list of callers, from audio. */
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "support/bench_station.h"
#include "support/contacts.h"
#include "support/suite.h"

typedef struct {
    const char *text;
    double start_s, offset_hz, snr_db;
} calling;

static station *our_station;
static dice rng;

static void ignore_traffic(void *context, log_direction direction, const char *text,
                           double confidence)
{
    (void)context;
    (void)direction;
    (void)text;
    (void)confidence;
}

static void open_station(void)
{
    rng = (dice){1};
    our_station = bench_station(true, ignore_traffic, NULL);
    strcpy(our_station->config.who.call, "N0CALL");
}

static void close_station(void)
{
    bench_station_close(our_station);
}

/*
 * Plays the callers to the station, and then `after_s` of noise. A caller with no text ends the
 * list.
 */
static void hear(const calling *callers, double after_s)
{
    radio_wave all = {0};
    for (const calling *each = callers; each->text; each++) {
        test_station sender = test_station_preset("ham");
        sender.signal.mark_hz += each->offset_hz;
        sender.signal.space_hz = sender.signal.mark_hz + sender.signal.shift_hz;
        sender.lead_s = sender.tail_s = 0.2;
        radio_wave wave = test_station_send(&sender, each->text, &rng);
        hf_join(&all, &wave, each->start_s, each->snr_db - CONTACTS_HEADROOM_DB);
    }
    recording audio = hf_noise(8000, hf_seconds(&all) + after_s, CONTACTS_HEADROOM_DB, &rng);
    hf_add_wave(&audio, &all, 0, 0);
    enum { BLOCK = 160 };
    for (size_t at = 0; at < audio.count; at += BLOCK)
        ck_assert(
            station_hear(our_station, audio.samples + at, min_size(BLOCK, audio.count - at), NULL));
    free(audio.samples);
}

static void expect_listed(const char *expected)
{
    const caller_list *callers = station_callers(our_station);
    char listed[MAX_CALLERS * CALL_SIZE + 1] = "";
    for (size_t i = 0; i < callers->count; i++)
        sprintf(listed + strlen(listed), "%s ", callers->at[i].call);
    ck_assert_str_eq(listed, expected);
}

static void expect_measured(size_t index, const calling *sent)
{
    const heard_caller *heard = &station_callers(our_station)->at[index];
    const rtty_signal tuned = tuning_received(&our_station->tuned);
    ck_assert_double_eq_tol(heard->centre_hz - centre_hz_of(&tuned), sent->offset_hz, 5);
    ck_assert_double_eq_tol(heard->snr_db, sent->snr_db, 3);
}

START_TEST(callers_are_listed_by_strength_with_their_offsets)
{
    static const calling callers[] = {{" W9XYZ W9XYZ ", 1, -150, 4},
                                      {" DE K1ABC K1ABC ", 1.3, 140, 10},
                                      {" G4AAA G4AAA ", 5.5, 20, 16},
                                      {" CQ F5BBB F5BBB ", 1, 600, 12},
                                      {0}};
    hear(callers, 4);
    expect_listed("G4AAA K1ABC W9XYZ ");
    for (size_t i = 0; i < 3; i++)
        expect_measured(2 - i, &callers[i]);
}
END_TEST

START_TEST(a_caller_underneath_another_is_listed_after_it)
{
    static const calling callers[] = {
        {" K1ABC K1ABC K1ABC ", 1, 10, 20}, {" W9XYZ W9XYZ ", 1.37, -5, 10}, {0}};
    hear(callers, 4);
    expect_listed("K1ABC W9XYZ ");
    expect_measured(1, &callers[1]);
}
END_TEST

static const struct {
    const char *text, *listed;
} overs[] = {
    {" K1ABC ", "K1ABC "},
    {" N0CALL N0CALL K1ABC ", "K1ABC "},
    {" W9XYZ W9XYZ DE K1ABC K ", "K1ABC "},
    {" K1ABD K1ABC K1ABC ", "K1ABC "},
    {" DE DL100BAU DL100BAU ", "DL100BAU "},
    {" RIG FT1000MP FT1000MP 599 599 ", ""},
};

START_TEST(an_over_names_only_its_sender)
{
    hear((calling[]){{overs[_i].text, 1, 30, 10}, {0}}, 4);
    expect_listed(overs[_i].listed);
}
END_TEST

START_TEST(the_list_stands_until_a_call_follows_a_silence)
{
    hear((calling[]){{" K1ABC K1ABC ", 1, 0, 10}, {" K1ABC K1ABC ", 5, 0, 10}, {0}}, 8);
    expect_listed("K1ABC ");
    hear((calling[]){{" W9XYZ W9XYZ ", 0, 0, 5}, {0}}, 4);
    expect_listed("W9XYZ ");
}
END_TEST

START_TEST(our_over_completes_the_list_and_the_next_call_begins_another)
{
    hear((calling[]){{" K1ABD K1ABC K1ABC", 1, 0, 10}, {0}}, 0);
    ck_assert(station_transmit(our_station));
    expect_listed("K1ABC ");
    station_abort(our_station);
    our_station->deaf_until_s = 0;
    hear((calling[]){{" W9XYZ W9XYZ ", 0.5, 0, 5}, {0}}, 4);
    expect_listed("W9XYZ ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_station, close_station);
    tcase_add_test(tests, callers_are_listed_by_strength_with_their_offsets);
    tcase_add_test(tests, a_caller_underneath_another_is_listed_after_it);
    tcase_add_loop_test(tests, an_over_names_only_its_sender, 0, COUNT_OF(overs));
    tcase_add_test(tests, the_list_stands_until_a_call_follows_a_silence);
    tcase_add_test(tests, our_over_completes_the_list_and_the_next_call_begins_another);
}
