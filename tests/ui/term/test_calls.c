#include "base/numbers.h"
#include "support/suite.h"
#include "ui/term/calls.h"

static pane_text traffic;
static call_choices choices;

static void empty_the_pane(void)
{
    traffic.count = 0;
}

static const char *latest(bool arriving)
{
    rank_received_calls(&traffic, "N0CALL", arriving, &choices);
    return choices.count > 0 ? choices.calls[0] : "";
}

START_TEST(the_latest_call_is_received_and_not_our_own)
{
    pane_add_utf8(&traffic, "F1 N3CALL\n", STYLE_NOTE);
    ck_assert_str_eq(latest(false), "");
    pane_add_utf8(&traffic, "N2CALL TU. dl/n1call/p, N0CALL 599 5NN 73 RYRYRYRYRYRYRYRYN4CALL\n",
                  STYLE_PLAIN);
    pane_add_utf8(&traffic, "N5CALL\n", STYLE_SENT);
    ck_assert_str_eq(latest(false), "DL/N1CALL/P");
}
END_TEST

static const struct {
    const char *earlier, *latest; /* on either side of an over of ours */
    const char *ranked[4];
} overs[] = {
    {"", "N0CALL DE N1CALL\nRIG FT1000MP FT1000MP AND K3S\n", {"N1CALL", "K3S", "FT1000MP"}},
    {"", "N1CALL N1CALL 599 QSL VIA N2CALL\n", {"N1CALL", "N2CALL"}},
    {"", "DE\nN1CALL CALLING N2CALL N2CALL\n", {"N1CALL", "N2CALL"}},
    {"", "CQ DE N2CALL K\nCQ N1CALL N1CALL\n", {"N1CALL", "N2CALL"}},
    {"", "MADE N2CALL N1CALL\n", {"N1CALL", "N2CALL"}},
    {"", "N2CALL DE DL100X K\n", {"DL100X", "N2CALL"}},
    {"CQ DE N2CALL N2CALL\n", "N1CALL\n", {"N1CALL", "N2CALL"}},
    {"N1CALL\n", "RIG IS A TS590S\n", {"N1CALL", "TS590S"}},
};

START_TEST(calls_are_ranked_by_how_they_were_heard)
{
    pane_add_utf8(&traffic, overs[_i].earlier, STYLE_PLAIN);
    pane_add_utf8(&traffic, "QRZ\n", STYLE_SENT);
    pane_add_utf8(&traffic, overs[_i].latest, STYLE_PLAIN);
    latest(false);
    for (size_t n = 0; n < choices.count; n++)
        ck_assert_pstr_eq(choices.calls[n], overs[_i].ranked[n]);
    ck_assert_ptr_null(overs[_i].ranked[choices.count]);
}
END_TEST

START_TEST(half_a_call_is_not_taken)
{
    pane_add_utf8(&traffic, "N2CALL N1CA", STYLE_PLAIN);
    ck_assert_str_eq(latest(true), "N2CALL");
    pane_add_utf8(&traffic, "LL", STYLE_DOUBTFUL);
    ck_assert_str_eq(latest(false), "N1CALL");
}
END_TEST

START_TEST(a_merged_call_comes_before_its_garbled_copies)
{
    pane_add_utf8(&traffic, "N1CALK M1CALL N1XALL", STYLE_PLAIN);
    pane_add_utf8(&traffic, " {N1CALL}", STYLE_MERGED);
    pane_add_utf8(&traffic, "\nN1XALK", STYLE_DOUBTFUL);
    ck_assert_str_eq(latest(false), "N1CALL");
}
END_TEST

START_TEST(the_callers_of_a_pile_up_come_first_and_once_each)
{
    pane_add_utf8(&traffic, "N2CALL N3CALL", STYLE_PLAIN);
    caller_list callers = {{{.call = "N2CALL"}, {.call = "N1CALL"}}, 1};
    latest(false);
    put_callers_first(&callers, &choices);
    ck_assert_str_eq(choices.calls[0], "N3CALL");
    callers.count = 2;
    put_callers_first(&callers, &choices);
    ck_assert_uint_eq(choices.count, 3);
    ck_assert_str_eq(choices.calls[0], "N2CALL");
    ck_assert_str_eq(choices.calls[1], "N1CALL");
    ck_assert_str_eq(choices.calls[2], "N3CALL");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, empty_the_pane, NULL);
    tcase_add_test(tests, a_merged_call_comes_before_its_garbled_copies);
    tcase_add_test(tests, the_callers_of_a_pile_up_come_first_and_once_each);
    tcase_add_test(tests, the_latest_call_is_received_and_not_our_own);
    tcase_add_loop_test(tests, calls_are_ranked_by_how_they_were_heard, 0, COUNT_OF(overs));
    tcase_add_test(tests, half_a_call_is_not_taken);
}
