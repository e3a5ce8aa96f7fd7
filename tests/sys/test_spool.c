#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "support/suite.h"
#include "sys/interrupt.h"
#include "sys/pipe.h"
#include "sys/spool.h"

enum { LINE_BYTES = 8, LINES = 50000 }; /* several times what a pipe holds */

static int ends[2];

static spool *spool_into_pipe(void)
{
    ck_assert(interrupt_catch(NULL));
    ck_assert_int_eq(pipe(ends), 0);
    return spool_open(ends[WRITE_END], "the pipe", NULL);
}

static void print_lines(spool *out, int count)
{
    for (int line = 0; line < count; line++)
        fprintf(spool_stream(out), "%07d\n", line);
    ck_assert(spool_flush(out, NULL));
}

START_TEST(a_reader_that_comes_back_gets_everything_in_order)
{
    spool *out = spool_into_pipe();
    print_lines(out, LINES);
    print_lines(out, LINES);
    for (int line = 0; line < 2 * LINES; line++) {
        char got[LINE_BYTES + 1] = "", wanted[16];
        snprintf(wanted, sizeof wanted, "%07d\n", line % LINES);
        if (!spool_flush(out, NULL) || read(ends[READ_END], got, LINE_BYTES) != LINE_BYTES ||
            strcmp(got, wanted) != 0)
            ck_abort_msg("line %d is '%s'", line, got);
    }
    ck_assert(spool_close(out, NULL));
}
END_TEST

START_TEST(an_interrupt_ends_the_wait_for_a_stalled_reader)
{
    spool *out = spool_into_pipe();
    print_lines(out, LINES);
    interrupt_request();
    ck_assert(spool_close(out, NULL));
}
END_TEST

START_TEST(text_that_overflows_the_backlog_is_reported)
{
    spool *out = spool_into_pipe();
    for (int bytes = 0; bytes < 2 * SPOOL_MOST_BYTES; bytes += LINES * LINE_BYTES)
        print_lines(out, LINES);
    interrupt_request();
    rtty_error error;
    ck_assert(!spool_close(out, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "bytes of the pipe were lost"));
}
END_TEST

START_TEST(a_closed_pipe_asks_for_a_stop)
{
    spool *out = spool_into_pipe();
    close(ends[READ_END]);
    print_lines(out, 1);
    ck_assert(interrupted());
    ck_assert(spool_close(out, NULL));
}
END_TEST

START_TEST(a_closed_pipe_stops_nothing_if_it_has_no_name)
{
    ck_assert(interrupt_catch(NULL));
    ck_assert_int_eq(pipe(ends), 0);
    spool *out = spool_open(ends[WRITE_END], NULL, NULL);
    close(ends[READ_END]);
    print_lines(out, 1);
    ck_assert(spool_close(out, NULL));
    ck_assert(!interrupted());
}
END_TEST

START_TEST(a_failed_write_is_an_error)
{
    spool *out = spool_open(open("/dev/null", O_RDONLY), "the file", NULL);
    fputs("RY", spool_stream(out));
    rtty_error error;
    ck_assert(!spool_flush(out, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "cannot write the file"));
    ck_assert(spool_close(out, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_reader_that_comes_back_gets_everything_in_order);
    tcase_add_test(tests, an_interrupt_ends_the_wait_for_a_stalled_reader);
    tcase_add_test(tests, text_that_overflows_the_backlog_is_reported);
    tcase_add_test(tests, a_closed_pipe_asks_for_a_stop);
    tcase_add_test(tests, a_closed_pipe_stops_nothing_if_it_has_no_name);
    tcase_add_test(tests, a_failed_write_is_an_error);
}
