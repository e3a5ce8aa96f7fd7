/* The merger on events with no audio behind them, so that each fault is just as written. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/contacts.h"
#include "support/made_band.h"
#include "support/suite.h"

static made_band *air;

static void open_band(void)
{
    air = made_band_open(NULL);
    air->repeats = must_allocate(0, sizeof *air->repeats);
}

static void close_band(void)
{
    free(air->repeats);
    made_band_close(air);
}

/* Each word is followed by its number of copies, as in "K1ABC*2 599*3 ". */
static void expect_merged(const char *sent, const char *expected)
{
    made_band_send(air, sent);
    merger_conclude(air->repeats);
    char given[512] = "";
    for (merged_word next; merger_next(air->repeats, &next);) {
        ck_assert_double_ge(next.word.probability, MIN_REPEAT_PROBABILITY);
        ck_assert_double_le(next.word.probability, 1);
        sprintf(given + strlen(given), "%s*%u ", next.word.text, next.word.copies);
    }
    ck_assert_msg(strcmp(given, expected) == 0, "'%s' gave '%s', not '%s'", sent, given, expected);
}

typedef struct {
    const char *sent, *merged;
} example;

static const example clear_overs[] = {
    {"K1ABC K1ABC", "K1ABC*2 "},
    {"CQ CQ CQ DE K1ABC K1ABC K", "CQ*3 K1ABC*2 "},
    {"\nW9XYZ 599 001 001 W9XYZ\n", "W9XYZ*2 001*2 "},
    {"AGN? AGN? DL/K1ABC/P DL/K1ABC/P", "AGN?*2 DL/K1ABC/P*2 "},
    {"TU 599-05 599-05", "599-05*2 "},
    {"NAME JOE<<<<<< JOE", "JOE*2 "},
    {"THE QUICK BROWN FOX 123 456", ""},
    {"RYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRY", ""},
    {"DON'T DON'T", ""},
    /* Alike, but not the same. */
    {"599 001 002", ""},
    {"K1ABC DE K1ABD", ""},
    {"K1ABC DE K1AB", ""},
    {"N1AB KN1AB", ""},
    {"K1ABC K1ABC/P", ""},
    {"ABCD AB CD", ""},
    {"599 04 05", ""},
    {"TO TOO THE THEN", ""},
    {"14 14 14 15 15 16", "14*3 15*2 "},
    {"10123 10124 10133 20123 10123 40123 10125 11123", "10123*2 "},
    {"599 001 001 002", "001*2 "},
    {"001 001 002 002 002", "001*2 002*3 "},
    {"011 011 002 002 101 101", "011*2 002*2 101*2 "},
    {"K1ABC K1ABC DE K1ABD K1ABD", "K1ABC*2 K1ABD*2 "},
    /* The receiver has run two senders together. */
    {"TU K1ABC )K1ABC 599", ""},
};

START_TEST(a_clear_over_gives_just_the_words_that_it_repeats)
{
    expect_merged(clear_overs[_i].sent, clear_overs[_i].merged);
}
END_TEST

START_TEST(numbers_are_merged_whatever_the_senders_shifts)
{
    air->habit = (shift_habit)_i;
    expect_merged("K1ABC 599 K1ABC 599 042 042", "K1ABC*2 599*2 042*2 ");
}
END_TEST

static const example weak_overs[] = {
    {" !K1ABC K1!ABC K1AB!C ", "K1ABC*3 "}, /* no copy is printed right */
    {" 599 0!42 04!2 ", "042*2 "},
    {" K1ABC! K1ABC! K1ABC ", "K1ABC*3 "}, /* no space between them is printed right */
    {" K1ABC K1(ABC K1AB(C ", "K1ABC*3 "},
    {" K1ABC (K(1(A(B(C( K1ABC ", "K1ABC*3 "},
    {"BC K1ABC K1A", "K1ABC*3 "}, /* the squelch opens late and closes early */
    {" K1(ABC K1(ABC ", ""},      /* nothing says what is missing */
    {" K1ABC ", ""},
    {" 599 001 002 ", ""},
    {" K1ABC DE K1ABD ", ""},
};

START_TEST(a_weak_over_is_mended_from_its_copies)
{
    air->snr_db = -8;
    expect_merged(weak_overs[_i].sent, weak_overs[_i].merged);
}
END_TEST

START_TEST(each_over_stands_alone)
{
    expect_merged("K1ABC", "");
    expect_merged("K1ABC", "");
    expect_merged("K1ABC K1ABC", "K1ABC*2 ");
    expect_merged("K1ABC K1ABC", "K1ABC*2 ");
}
END_TEST

/* Puts the next transmission on the clock of the last, so many characters after it. */
static void fade_out(unsigned characters)
{
    air->now_s = air->repeats->over.end_s + characters * 7.5 / 45.45;
}

START_TEST(a_weak_over_goes_on_after_a_fade_and_gives_no_word_twice)
{
    air->snr_db = -8;
    expect_merged(" TU TU W9XYZ ", "TU*2 ");
    fade_out(6);
    expect_merged(" W9XYZ TU ", "W9XYZ*2 ");
}
END_TEST

START_TEST(a_strong_over_ends_at_a_long_fade)
{
    expect_merged(" TU TU W9XYZ ", "TU*2 ");
    fade_out(6);
    expect_merged(" W9XYZ TU ", "");
}
END_TEST

START_TEST(a_typists_repeats_are_merged)
{
    air->pause_s = 0.5;
    expect_merged("MY NAME IS JOE JOE", "JOE*2 ");
}
END_TEST

/* At this strength a third of the characters are wrong, and many words are near the limit. */
START_TEST(words_are_wrong_no_more_often_than_their_probability_says)
{
    enum { OVERS = 300 };
    air->noisy = true;
    air->llr = 4.5;
    air->snr_db = -10;
    unsigned given = 0;
    unsigned wrong = 0;
    double foretold = 0;
    for (int i = 0; i < OVERS; i++) {
        const contester sender = make_contester(0, 0, (interval){0}, &air->rng);
        char sent[32];
        snprintf(sent, sizeof sent, " %s %s %s ", sender.call, sender.call, sender.call);
        air->now_s += 10;
        made_band_send(air, sent);
        merger_conclude(air->repeats);
        for (merged_word next; merger_next(air->repeats, &next); given++) {
            wrong += strcmp(next.word.text, sender.call) != 0;
            foretold += 1 - next.word.probability;
        }
    }
    ck_assert_uint_ge(given, OVERS / 2);
    ck_assert_double_le(wrong, foretold + 2 * sqrt(foretold));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_band, close_band);
    tcase_add_loop_test(tests, a_clear_over_gives_just_the_words_that_it_repeats, 0,
                        COUNT_OF(clear_overs));
    tcase_add_loop_test(tests, numbers_are_merged_whatever_the_senders_shifts, SENDER_RESTATES,
                        SENDER_STAYS + 1);
    tcase_add_loop_test(tests, a_weak_over_is_mended_from_its_copies, 0, COUNT_OF(weak_overs));
    tcase_add_test(tests, each_over_stands_alone);
    tcase_add_test(tests, a_weak_over_goes_on_after_a_fade_and_gives_no_word_twice);
    tcase_add_test(tests, a_strong_over_ends_at_a_long_fade);
    tcase_add_test(tests, a_typists_repeats_are_merged);
    tcase_add_test(tests, words_are_wrong_no_more_often_than_their_probability_says);
}
