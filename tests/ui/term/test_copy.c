#include "support/suite.h"
#include "ui/term/copy.h"

static pane_text traffic;

static void empty_the_pane(void)
{
    traffic.count = 0;
}

static const char *latest(bool arriving)
{
    static char call[CALL_SIZE];
    return copy_latest_call(&traffic, "N0CALL", arriving, call) ? call : "";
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

START_TEST(half_a_call_is_not_taken)
{
    pane_add_utf8(&traffic, "N2CALL N1CA", STYLE_PLAIN);
    ck_assert_str_eq(latest(true), "N2CALL");
    pane_add_utf8(&traffic, "LL", STYLE_DOUBTFUL);
    ck_assert_str_eq(latest(false), "N1CALL");
}
END_TEST

START_TEST(qsa_is_that_of_the_last_line_received)
{
    ck_assert_int_eq(copy_qsa(&traffic), 0);
    pane_add_utf8(&traffic, "QXZV\n", STYLE_DOUBTFUL);
    ck_assert_int_eq(copy_qsa(&traffic), 1);
    pane_add_utf8(&traffic, "SOLID COPY", STYLE_PLAIN);
    ck_assert_int_eq(copy_qsa(&traffic), 5);
    pane_add_utf8(&traffic, "X\n", STYLE_DOUBTFUL);
    pane_add_utf8(&traffic, "AGN\n", STYLE_SENT);
    ck_assert_int_eq(copy_qsa(&traffic), 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, empty_the_pane, NULL);
    tcase_add_test(tests, the_latest_call_is_received_and_not_our_own);
    tcase_add_test(tests, half_a_call_is_not_taken);
    tcase_add_test(tests, qsa_is_that_of_the_last_line_received);
}
