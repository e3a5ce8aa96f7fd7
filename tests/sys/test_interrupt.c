#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "support/suite.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/output.h"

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

enum { MORE_THAN_A_PIPE_HOLDS = 1 << 21 };

/* Returns the writing end of a pipe that nothing ever reads. */
static int stalled_pipe(void)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    return ends[1];
}

START_TEST(a_write_that_blocks_after_the_signal_ends_quietly)
{
    ck_assert(interrupt_catch(NULL));
    FILE *stream = fdopen(stalled_pipe(), "w");
    raise(SIGTERM);
    while (!ferror(stream))
        fputs("RY", stream);
    errno = ENOENT; /* as any call on the way out may leave it */
    ck_assert(output_flush(stream, "the pipe", NULL));
}
END_TEST

/* Curses retries an interrupted write for ever, as this loop does. */
START_TEST(a_writer_that_never_gives_up_on_standard_output_is_let_go)
{
    ck_assert(interrupt_catch(NULL));
    ck_assert_int_eq(dup2(stalled_pipe(), STDOUT_FILENO), STDOUT_FILENO);
    raise(SIGTERM);
    static const char text[MORE_THAN_A_PIPE_HOLDS];
    for (size_t done = 0; done < sizeof text;) {
        const ssize_t written = write(STDOUT_FILENO, text + done, sizeof text - done);
        ck_assert(written > 0 || errno == EINTR);
        done += written > 0 ? (size_t)written : 0;
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_write_that_blocks_after_the_signal_ends_quietly);
    tcase_add_test(tests, a_writer_that_never_gives_up_on_standard_output_is_let_go);
    tcase_add_test(tests, two_signals_together_only_ask_for_a_stop);
    tcase_add_test_raise_signal(tests, a_signal_a_second_after_the_first_ends_the_program, SIGTERM);
}
