#include <signal.h>

#include "support/suite.h"
#include "sys/clock.h"
#include "sys/interrupt.h"

START_TEST(two_signals_together_only_ask_for_a_stop)
{
    ck_assert(interrupt_catch(NULL));
    ck_assert(!interrupted());
    raise(SIGTERM);
    raise(SIGTERM);
    ck_assert(interrupted());
}
END_TEST

START_TEST(a_signal_a_second_after_the_first_ends_the_program)
{
    ck_assert(interrupt_catch(NULL));
    raise(SIGINT);
    sleep_until_s(monotonic_s() + 1.1);
    raise(SIGTERM);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, two_signals_together_only_ask_for_a_stop);
    tcase_add_test_raise_signal(tests, a_signal_a_second_after_the_first_ends_the_program, SIGTERM);
}
