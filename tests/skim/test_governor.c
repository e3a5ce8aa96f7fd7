#include "base/numbers.h"
#include "skim/governor.h"
#include "support/suite.h"

#define BLOCK_S 0.1

enum { SIGNALS = 100 };

/* Runs a machine on which each signal takes this share of real time. Returns the last load. */
static double run(governor *self, double share, double seconds)
{
    double load = 0;
    for (int block = 0; block < seconds / BLOCK_S; block++) {
        const size_t signals = min_size(SIGNALS, self->limit);
        load = 0.1 + share * (double)signals;
        governor_take(self, BLOCK_S, load * BLOCK_S, signals);
    }
    return load;
}

START_TEST(a_burst_of_work_sheds_nothing)
{
    governor self = {.limit = GOVERNOR_NO_LIMIT};
    for (int burst = 0; burst < 20; burst++) {
        ck_assert(governor_take(&self, BLOCK_S, 0.9, SIGNALS) == GOVERNOR_NO_LIMIT);
        run(&self, 0.006, 5);
    }
    ck_assert(self.limit == GOVERNOR_NO_LIMIT);
}
END_TEST

START_TEST(signals_are_shed_until_the_receiver_keeps_up_and_then_taken_back)
{
    governor self = {.limit = GOVERNOR_NO_LIMIT};
    ck_assert_double_lt(run(&self, 0.04, 20), 1);
    ck_assert_double_eq_tol(run(&self, 0.04, 300), 0.8, 0.2);
    run(&self, 0.002, 120);
    ck_assert(self.limit == GOVERNOR_NO_LIMIT);
}
END_TEST

START_TEST(the_limit_never_falls_below_one_signal)
{
    governor self = {.limit = GOVERNOR_NO_LIMIT};
    run(&self, 5, 60);
    ck_assert_uint_eq(self.limit, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_burst_of_work_sheds_nothing);
    tcase_add_test(tests, signals_are_shed_until_the_receiver_keeps_up_and_then_taken_back);
    tcase_add_test(tests, the_limit_never_falls_below_one_signal);
}
