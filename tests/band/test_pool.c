/* The pool of threads. */
#define _GNU_SOURCE /* for pthread_setattr_default_np() */

#include <pthread.h>
#include <stdint.h>
#include <string.h>

#include "band/pool.h"
#include "support/suite.h"

enum { THREADS = 8, JOBS = 100 };

typedef struct {
    unsigned runs, worker;
} job_record;

static void note_job(void *records, size_t job, unsigned worker)
{
    job_record *own = (job_record *)records + job;
    own->runs++;
    own->worker = worker;
}

START_TEST(each_job_of_each_batch_runs_once)
{
    job_record records[JOBS] = {0};
    pool *workers = pool_create(THREADS, NULL);
    ck_assert_ptr_nonnull(workers);
    for (size_t jobs = 0; jobs <= JOBS; jobs++)
        pool_run(workers, note_job, records, jobs);
    pool_destroy(workers);
    for (size_t job = 0; job < JOBS; job++) {
        ck_assert_uint_eq(records[job].runs, JOBS - job);
        ck_assert_uint_lt(records[job].worker, THREADS);
    }
}
END_TEST

#ifdef __GLIBC__
START_TEST(threads_that_cannot_start_are_named_as_the_cause)
{
    pthread_attr_t huge_stack;
    pthread_attr_init(&huge_stack);
    pthread_attr_setstacksize(&huge_stack, SIZE_MAX / 4 + 1);
    ck_assert_int_eq(pthread_setattr_default_np(&huge_stack), 0);
    pthread_attr_destroy(&huge_stack);
    rtty_error error;
    ck_assert_ptr_null(pool_create(THREADS, &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_FAILURE);
    ck_assert_ptr_nonnull(strstr(error.message, "of 8 threads could be started: ask for fewer"));
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_job_of_each_batch_runs_once);
#ifdef __GLIBC__
    tcase_add_test(tests, threads_that_cannot_start_are_named_as_the_cause);
#endif
}
