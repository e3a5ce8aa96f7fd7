#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/suite.h"
#include "sys/clock.h"
#include "sys/fatal_signal.h"
#include "sys/interrupt.h"

enum { CLEANED_UP = 42 };

static void exit_as_cleaned_up(void)
{
    _exit(CLEANED_UP);
}

static void do_nothing(void)
{
}

START_TEST(a_signal_that_kills_cleans_up)
{
    at_fatal_signal(exit_as_cleaned_up);
    raise(SIGUSR1);
}
END_TEST

START_TEST(the_signal_still_kills)
{
    at_fatal_signal(do_nothing);
    raise(SIGUSR1);
}
END_TEST

START_TEST(a_clean_up_can_be_removed)
{
    at_fatal_signal(exit_as_cleaned_up);
    at_fatal_signal(NULL);
    raise(SIGUSR1);
}
END_TEST

START_TEST(only_the_second_request_to_stop_cleans_up)
{
    ck_assert(interrupt_catch(NULL));
    at_fatal_signal(abort);
    raise(SIGTERM);
    sleep_until_s(monotonic_s() + 1.1);
    at_fatal_signal(exit_as_cleaned_up);
    raise(SIGTERM);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_exit_test(tests, a_signal_that_kills_cleans_up, CLEANED_UP);
    tcase_add_test_raise_signal(tests, the_signal_still_kills, SIGUSR1);
    tcase_add_test_raise_signal(tests, a_clean_up_can_be_removed, SIGUSR1);
    tcase_add_exit_test(tests, only_the_second_request_to_stop_cleans_up, CLEANED_UP);
}
