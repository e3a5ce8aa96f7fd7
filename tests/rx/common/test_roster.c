#include <string.h>

#include "rx/common/roster.h"
#include "support/suite.h"

#define CHARACTER_S 0.165

static roster on_air;
static char shown[128];
static double baud;

/* An over shows as its station's number, its text, and a full stop. */
static void show(void *context, const rtty_event *event)
{
    (void)context;
    const char signs[] = {(char)('0' + event->station), (char)event->code, '.'};
    shown[strlen(shown)] = signs[event->kind];
}

static void open_roster(void)
{
    memset(shown, 0, sizeof shown);
    baud = 45.45;
    ck_assert(roster_init(&on_air, 4, show, NULL, (trace_observer){0}));
}

static void close_roster(void)
{
    roster_free(&on_air);
}

/* In the text, "<" is a START and ">" an END. The first character is the `first`th of the audio. */
static void say(unsigned station, double mark_hz, int first, const char *text)
{
    const rtty_signal signal = {.mark_hz = mark_hz, .space_hz = mark_hz + 170, .baud = baud};
    for (; *text; text++) {
        const rtty_event_kind kind = *text == '<'   ? RTTY_EVENT_START
                                     : *text == '>' ? RTTY_EVENT_END
                                                    : RTTY_EVENT_CHARACTER;
        const rtty_event event = {kind, station, &signal, .time_s = first * CHARACTER_S,
                                  .code = (unsigned)*text};
        roster_pass(&on_air, &event);
        first += kind == RTTY_EVENT_CHARACTER;
    }
}

START_TEST(the_first_to_give_out_an_over_keeps_it_even_when_it_falls_behind)
{
    say(0, 1000, 0, "<AB");
    say(1, 1010, 0, "<ABCD>");
    say(0, 1000, 2, "CD>");
    ck_assert_str_eq(shown, "0ABCD.");
}
END_TEST

START_TEST(another_station_goes_on_where_the_first_gave_up)
{
    say(0, 1000, 0, "<AB>");
    say(1, 1010, 0, "<ABCD>");
    ck_assert_str_eq(shown, "0AB.1CD.");
}
END_TEST

START_TEST(other_tones_are_another_signal)
{
    say(0, 1000, 0, "<AB");
    say(1, 1040, 0, "<AB>");
    ck_assert_str_eq(shown, "0AB1AB.");
}
END_TEST

START_TEST(a_replay_is_dropped_unless_it_is_in_another_format)
{
    say(0, 1000, 0, "<AXY>");
    say(0, 1000, 0, "<ABC>");
    ck_assert_str_eq(shown, "0AXY.");
    baud = 50;
    say(0, 1000, 1, "<BC>");
    ck_assert_str_eq(shown, "0AXY.0BC.");
}
END_TEST

START_TEST(claims_are_listed_as_a_channel_of_the_band_would_see_them)
{
    roster_claim(&on_air, 0, &(claim){{-5170, -5000}, .reach_hz = 45, .until_s = INFINITY});
    roster_claim(&on_air, 3, &(claim){{9000, 9170}, .reach_hz = 45, .until_s = INFINITY});
    claims near;
    roster_list_claims(&on_air, -6000, -4000, &near);
    ck_assert_uint_eq(near.count, 1);
    ck_assert(isinf(claims_tone_free_s(&near, 1040)));
    ck_assert_double_eq(claims_tone_free_s(&near, 915), 0);
    const double pair_hz[TONES] = {[MARK_TONE] = 1200, [SPACE_TONE] = 1100};
    ck_assert_double_eq(claims_clearance_hz(&near, pair_hz, RTTY_TONES_BOTH), 100);
    ck_assert_double_eq(claims_clearance_hz(&near, pair_hz, RTTY_TONES_MARK), 200);
    near.each->until_s = 5;
    ck_assert(isinf(claims_clearance_hz(&near, pair_hz, RTTY_TONES_BOTH)));
    ck_assert(roster_is_claimed(&on_air, 9200));
    roster_claim(&on_air, 3, NULL);
    ck_assert(!roster_is_claimed(&on_air, 9200));
}
END_TEST

START_TEST(the_sender_before_keeps_its_tones_for_as_long_as_it_was_copied)
{
    say(0, 1060, 0, "<ABC>");
    say(0, 1000, 5, "<DE");
    roster_claim(&on_air, 0, &(claim){{1170, 1000}, .reach_hz = 45, .until_s = INFINITY});
    claims near;
    roster_list_claims(&on_air, 500, 2000, &near);
    ck_assert_double_eq(claims_tone_free_s(&near, 560), 2 * CHARACTER_S);
    ck_assert_double_eq(claims_tone_free_s(&near, 730), 2 * CHARACTER_S);
    ck_assert_double_eq(claims_tone_free_s(&near, 800), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_roster, close_roster);
    tcase_add_test(tests, the_first_to_give_out_an_over_keeps_it_even_when_it_falls_behind);
    tcase_add_test(tests, another_station_goes_on_where_the_first_gave_up);
    tcase_add_test(tests, other_tones_are_another_signal);
    tcase_add_test(tests, a_replay_is_dropped_unless_it_is_in_another_format);
    tcase_add_test(tests, claims_are_listed_as_a_channel_of_the_band_would_see_them);
    tcase_add_test(tests, the_sender_before_keeps_its_tones_for_as_long_as_it_was_copied);
}
