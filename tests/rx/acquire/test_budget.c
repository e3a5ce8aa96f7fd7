#include "rx/acquire/budget.h"
#include "support/suite.h"

enum { TRIAL_STEPS = 250000, SECONDS = 600 };

static const prospect unlikely = {.correlation = 0.3};

/* Offers a pair ten times a second, and returns the steps that were spent on it. */
static double spend_on(budget *bucket, prospect pair, double from_s)
{
    double steps = 0;
    for (int tenth = 0; tenth < 10 * SECONDS; tenth++) {
        budget_fill(bucket, from_s + tenth / 10.0);
        if (budget_allows(bucket, pair)) {
            budget_spend(bucket, TRIAL_STEPS, false);
            steps += TRIAL_STEPS;
        }
    }
    return steps;
}

START_TEST(no_promise_buys_more_than_the_steady_rate)
{
    const double poor = spend_on(&(budget){0}, unlikely, 0);
    const double rich = spend_on(&(budget){0}, (prospect){-1, 100}, 0);
    ck_assert_double_gt(rich, poor);
    ck_assert_double_lt(rich, 1.1 * poor);
    ck_assert_double_lt(rich / SECONDS, TRIAL_STEPS / 2.0);
}
END_TEST

START_TEST(unlikely_pairs_leave_enough_for_likely_ones)
{
    budget bucket = {0};
    spend_on(&bucket, unlikely, 0);
    budget_spend(&bucket, TRIAL_STEPS, false);
    ck_assert(!budget_allows(&bucket, unlikely));
    ck_assert(budget_allows(&bucket, (prospect){.correlation = -0.8}));

    ck_assert(budget_allows(&bucket, (prospect){.correlation = 0.3, .waited_s = 5}));
    budget_refund(&bucket);
    ck_assert(budget_allows(&bucket, unlikely));
}
END_TEST

START_TEST(long_shots_soon_use_up_their_own_share_and_leave_the_rest)
{
    budget bucket = {0};
    int taken = 0;
    for (; budget_allows_long_shot(&bucket); taken++)
        budget_spend(&bucket, TRIAL_STEPS, true);
    ck_assert_int_eq(taken, 3);
    ck_assert(budget_allows(&bucket, unlikely));
    budget_fill(&bucket, 10);
    ck_assert(!budget_allows_long_shot(&bucket));
    budget_fill(&bucket, 60);
    ck_assert(budget_allows_long_shot(&bucket));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, long_shots_soon_use_up_their_own_share_and_leave_the_rest);
    tcase_add_test(tests, no_promise_buys_more_than_the_steady_rate);
    tcase_add_test(tests, unlikely_pairs_leave_enough_for_likely_ones);
}
