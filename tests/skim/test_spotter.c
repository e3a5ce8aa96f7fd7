#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/made_band.h"
#include "support/suite.h"

static void expect_calls(made_band *air, const char *calls)
{
    ck_assert_str_eq(air->calls, calls);
    made_band_close(air);
}

static const char *const cq_forms[] = {
    "CQ CQ CQ DE K1ABC K1ABC K1ABC PSE K",
    "\nCQ TEST K1ABC K1ABC CQ\n",
    "CQ DX CQ DX DE K1ABC K1ABC DX K",
    "CQ WW RTTY CONTEST DE K1ABC K1ABC",
    "CQ WPX K1ABC K1ABC WPX",
    "CQ POTA K-1234 DE K1ABC K1ABC K",
    "CQ 20M DE K1ABC K1ABC FN42AB FN42AB",
    "CQWW K1ABC K1ABC",
    "RYRYRY CQ DE K1ABC<<<<<< K1ABC",
    "K1ABC K1ABC TEST",
    "TEST K1ABC K1ABC",
    "QRZ? DE K1ABC K1ABC K",
    "TU CQ TEST K1ABC K1ABC",
    "W9XYZ TU CQ TEST K1ABC K1ABC",
    "W9XYZ W9XYZ QSL 73\nQRZ K1ABC K1ABC",
    "TU W9XYZ CQ TEST K1ABC K1ABC CQ",
};

START_TEST(a_cq_is_spotted_in_any_form_and_habit)
{
    for (shift_habit habit = SENDER_RESTATES; habit <= SENDER_STAYS; habit++) {
        made_band *air = made_band_open(NULL);
        air->habit = habit;
        made_band_send(air, cq_forms[_i]);
        expect_calls(air, "K1ABC ");
    }
}
END_TEST

static const char *const short_forms[] = {"K1ABC TEST", "TU K1ABC CQ", "TU K1ABC QRZ", "CQ K1ABC",
                                          "W9XYZ TU K1ABC TEST "};

START_TEST(one_copy_waits_for_the_next_over)
{
    made_band *air = made_band_open("K1ABC\nW9XYZ");
    made_band_send(air, short_forms[_i]);
    ck_assert_str_eq(air->calls, "");
    made_band_send(air, short_forms[_i]);
    expect_calls(air, "K1ABC ");
}
END_TEST

/* W9XYZ answers, or is worked. */
static const char *const contact_forms[] = {
    "W9XYZ W9XYZ",
    "K1ABC DE W9XYZ W9XYZ K",
    "DE W9XYZ W9XYZ",
    "W9XYZ 599 001 001 W9XYZ",
    "W9XYZ W9XYZ TU QRZ",
    "W9XYZ 599 001 W9XYZ QRZ",
    "TU 599 002 GL IN TEST DE W9XYZ W9XYZ",
    "K1ABC DE W9XYZ TNX FER CQ W9XYZ W9XYZ",
    "HEARD UR CQ W9XYZ W9XYZ DE K1ABC",
    "BEST W9XYZ W9XYZ QRT",
    "CU W9XYZ W9XYZ",
    "CQ9T W9XYZ W9XYZ",
    "TU W9XYZ CQ TEST K1ABC K1ABC",
    "CQ TEST K1ABC K1ABC CQ W9XYZ W9XYZ",
    "K1ABC CQ W9XYZ W9XYZ",
    "TU K1ABC CQ W9XYZ W9XYZ",
    "G4XYZ TU K1ABC CQ W9XYZ W9XYZ",
    "K1ABC KQXBC TEST W9XYZ W9XYZ",
    "TEST K1ABC DE W9XYZ W9XYZ",
    "CQ ) W9XYZ W9XYZ",
    "W9XYZ W9XYZ )<< W9XYZ 599 001",
    "W9XYZ W9XYZ )CQ TEST",
};

START_TEST(the_station_that_answers_is_never_spotted)
{
    made_band *air = made_band_open("K1ABC\nW9XYZ");
    made_band_send(air, "CQ TEST K1ABC K1ABC");
    for (int halves = 3; halves < 20; halves++) {
        /* A gap of exactly two characters would be taken for a fade, so it is left out. */
        air->turnaround = halves == 4 ? 3 : halves / 2.0;
        made_band_send(air, contact_forms[_i]);
    }
    expect_calls(air, "K1ABC ");
}
END_TEST

START_TEST(an_answer_one_letter_from_the_caller_does_not_outvote_it)
{
    made_band *air = made_band_open("K1ABD");
    for (int i = 0; i < 5; i++)
        made_band_send(air, "K1ABD K1ABD K1ABD");
    made_band_send(air, "CQ K1ABC K1ABC");
    expect_calls(air, "K1ABC ");
}
END_TEST

static const char *const calls[] = {"DL/N0CALL/P", "N0CALL/7", "VP2E/K1ABC", "3DA0XY",   "9A1A",
                                    "K1A",         "DL100BAU", "S50A",       "W1AW/KH6", "AA1AA"};

START_TEST(any_form_of_call_is_spotted_whole)
{
    made_band *air = made_band_open("N0CALL\nK1ABC\nW1AW");
    char text[64];
    snprintf(text, sizeof text, "CQ DE %s %s K", calls[_i], calls[_i]);
    made_band_send(air, text);
    snprintf(text, sizeof text, "%s ", calls[_i]);
    expect_calls(air, text);
}
END_TEST

static const char *const spoilt_forms[] = {
    "CQ TEST !K1ABC K1!ABC K1A!BC", "CQ TEST K1(ABC K1A(BC K1AB(C K", "!CQ K!1ABC K1AB!C K1!ABC K",
    "CQ TEST K1AB K1!ABC K1A!BC !K1ABC K"};

START_TEST(a_call_is_recovered_though_no_copy_is_right)
{
    made_band *air = made_band_open(NULL);
    made_band_send(air, spoilt_forms[_i]);
    expect_calls(air, "K1ABC ");
}
END_TEST

START_TEST(copies_that_disagree_wait_for_more)
{
    made_band *air = made_band_open("K1ABC");
    made_band_send(air, "CQ K1ABC K1ABD K");
    made_band_send(air, "CQ DE K1ABC K1ABD K");
    ck_assert_str_eq(air->calls, "");
    made_band_send(air, "CQ DE K1ABD K1ABD K1ABD K");
    expect_calls(air, "K1ABD ");
}
END_TEST

START_TEST(a_call_that_is_always_cut_short_is_not_guessed)
{
    made_band *air = made_band_open("K1ABC");
    for (int i = 0; i < 4; i++)
        made_band_send(air, "CQ TEST K1AB(C K1AB(C K");
    expect_calls(air, "");
}
END_TEST

START_TEST(a_typist_is_spotted)
{
    made_band *air = made_band_open(NULL);
    air->pause_s = 0.8;
    made_band_send(air, "CQ CQ DE K1ABC K1ABC K");
    expect_calls(air, "K1ABC ");
}
END_TEST

static int overs_to_spot(const char *list)
{
    made_band *air = made_band_open(list);
    air->snr_db = -10;
    air->llr = 2.2;
    int overs = 0;
    for (; overs < 20 && air->spot_count == 0; overs++)
        made_band_send(air, " CQ TEST K1ABC ");
    expect_calls(air, "K1ABC ");
    return overs;
}

START_TEST(a_list_lowers_the_evidence_and_never_changes_a_call)
{
    const int unlisted = overs_to_spot(NULL);
    ck_assert_int_lt(overs_to_spot("K1ABC"), unlisted);
    /* Each of these is one bit from the call that is sent. */
    ck_assert_int_gt(overs_to_spot("K1ABK\nK1ABN\nK1EBC\nJ1ABC\nK2ABC"), unlisted);
}
END_TEST

/* With this much noise one character in five is wrong, and so are seven copies in eight. */
START_TEST(in_noise_nearly_all_are_spotted_and_none_wrongly)
{
    enum { STATIONS = 200 };
    made_band *air = made_band_open(NULL);
    air->snr_db = -10;
    air->llr = 5.8;
    air->noisy = true;
    int right = 0;
    for (int n = 0; n < STATIONS; n++) {
        char call[] = "AA0AAA ";
        for (size_t i = 0; call[i] != ' '; i++)
            call[i] = (char)(call[i] + (char)dice_below(&air->rng, call[i] == '0' ? 10 : 26));
        char text[64];
        snprintf(text, sizeof text, " CQ TEST %s%sCQ ", call, call);
        air->mark_hz += 300;
        air->spot_count = 0;
        *air->calls = 0;
        for (int i = 0; i < 4; i++) {
            made_band_send(air, text);
            made_band_send(air, " W9XYZ W9XYZ ");
            made_band_send(air, " W9XYZ 599 001 001 ");
        }
        right += air->spot_count == 1;
        ck_assert_str_eq(air->calls, air->spot_count ? call : "");
    }
    ck_assert_int_gt(right, STATIONS * 95 / 100);
    made_band_close(air);
}
END_TEST

START_TEST(random_codes_give_no_spot)
{
    made_band *air = made_band_open(NULL);
    air->llr = 1e-3;
    air->noisy = true;
    for (int i = 0; i < 300; i++)
        made_band_send(air, "RYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRY");
    air->llr = CLEAR_LLR;
    for (int i = 0; i < 300; i++) {
        char *text = random_traffic(200, &air->rng);
        made_band_send(air, text);
        free(text);
    }
    expect_calls(air, "");
}
END_TEST

START_TEST(a_spot_is_repeated_after_ten_minutes_or_a_move)
{
    made_band *air = made_band_open(NULL);
    while (air->now_s < 1300) {
        air->mark_hz = 1000 + dice_uniform(&air->rng, -10, 10);
        made_band_send(air, "CQ TEST K1ABC K1ABC");
    }
    ck_assert_uint_eq(air->spot_count, 3);
    ck_assert_double_eq_tol(air->spots[1].time_s - air->spots[0].time_s, 603, 3);
    for (size_t move = 0; move < 2; move++) {
        air->mark_hz = move == 0 ? -2000 : 1000;
        made_band_send(air, "CQ TEST K1ABC K1ABC");
        ck_assert_uint_eq(air->spot_count, 4 + move);
        ck_assert_double_eq(air->spots[3 + move].frequency_hz, MADE_ZERO_HZ + air->mark_hz);
    }
    made_band_close(air);
}
END_TEST

START_TEST(a_second_copy_of_one_over_is_no_evidence_and_no_move)
{
    made_band *air = made_band_open(NULL);
    for (air->station = 0; air->station < 2; air->station++) {
        air->now_s = 0;
        made_band_send(air, "CQ TEST K1ABC ");
    }
    ck_assert_str_eq(air->calls, "");
    for (int image = 0; image < 2; image++) {
        air->now_s = 20;
        made_band_send(air, "CQ TEST K1ABC K1ABC ");
        air->mark_hz = -air->mark_hz;
        air->snr_db -= 20;
    }
    expect_calls(air, "K1ABC ");
}
END_TEST

/* Another station may call in step with a strong one, but not with the same call. */
START_TEST(a_sideband_is_not_spotted_though_it_ends_before_its_station)
{
    made_band *air = made_band_open(NULL);
    air->snr_db = 30;
    air->stays_on = true;
    made_band_send(air, "CQ TEST K1ABC K1ABC CQ");
    air->stays_on = false;
    air->snr_db = 5;
    static const char *const weak[] = {"CQ TEST K1ABC K1ABC CQ", "CQ TEST W9XYZ W9XYZ CQ"};
    for (air->station = 1; air->station <= COUNT_OF(weak); air->station++) {
        air->now_s = 0;
        air->mark_hz += 360;
        made_band_send(air, weak[air->station - 1]);
    }
    expect_calls(air, "W9XYZ ");
}
END_TEST

START_TEST(evidence_is_not_pooled_across_frequencies_or_hours)
{
    made_band *air = made_band_open(NULL);
    made_band_send(air, "CQ TEST K1ABC ");
    air->mark_hz += 200;
    made_band_send(air, "CQ TEST K1ABC ");
    air->now_s += 3600;
    made_band_send(air, "CQ TEST K1ABC ");
    expect_calls(air, "");
}
END_TEST

START_TEST(it_goes_on_when_its_tables_are_full)
{
    made_band *air = made_band_open(NULL);
    for (unsigned n = 0; n < 4300; n++) {
        char call[8];
        snprintf(call, sizeof call, "K%u%c%cX", n % 10, 'A' + n / 10 % 26, 'A' + n / 260);
        char text[32];
        snprintf(text, sizeof text, "CQ %s %s ", call, call);
        air->mark_hz = 100.0 * (n % 500);
        air->spot_count = 0;
        *air->calls = 0;
        made_band_send(air, text);
        ck_assert(air->spot_count == 1 && strcmp(air->spots[0].call, call) == 0);
    }
    made_band_close(air);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_cq_is_spotted_in_any_form_and_habit, 0, COUNT_OF(cq_forms));
    tcase_add_loop_test(tests, one_copy_waits_for_the_next_over, 0, COUNT_OF(short_forms));
    tcase_add_loop_test(tests, the_station_that_answers_is_never_spotted, 0,
                        COUNT_OF(contact_forms));
    tcase_add_test(tests, an_answer_one_letter_from_the_caller_does_not_outvote_it);
    tcase_add_loop_test(tests, any_form_of_call_is_spotted_whole, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, a_call_is_recovered_though_no_copy_is_right, 0,
                        COUNT_OF(spoilt_forms));
    tcase_add_test(tests, copies_that_disagree_wait_for_more);
    tcase_add_test(tests, a_call_that_is_always_cut_short_is_not_guessed);
    tcase_add_test(tests, a_typist_is_spotted);
    tcase_add_test(tests, a_list_lowers_the_evidence_and_never_changes_a_call);
    tcase_add_test(tests, in_noise_nearly_all_are_spotted_and_none_wrongly);
    tcase_add_test(tests, random_codes_give_no_spot);
    tcase_add_test(tests, a_spot_is_repeated_after_ten_minutes_or_a_move);
    tcase_add_test(tests, a_second_copy_of_one_over_is_no_evidence_and_no_move);
    tcase_add_test(tests, a_sideband_is_not_spotted_though_it_ends_before_its_station);
    tcase_add_test(tests, evidence_is_not_pooled_across_frequencies_or_hours);
    tcase_add_test(tests, it_goes_on_when_its_tables_are_full);
}
