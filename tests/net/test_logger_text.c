#include "net/logger_text.h"
#include "support/suite.h"

static logger_text text;
static char out[LOGGER_TEXT_BYTES + 1];

static void start(void)
{
    logger_text_init(&text);
}

static const char *ended(size_t count)
{
    out[count] = '\0';
    return out;
}

static void add_figures(size_t count)
{
    for (size_t i = 0; i < count; i++)
        logger_text_add(&text, LOG_RECEIVED, (char[]){(char)('0' + i % 10), '\0'});
}

/* Tlf takes a first length as its start, and then no more than 39 bytes of each growth. */
START_TEST(a_burst_is_shown_no_faster_than_tlf_reads)
{
    uint64_t place = logger_text_length(&text, 0);
    ck_assert_uint_gt(place, 0);
    add_figures(200);
    for (uint64_t length; (length = logger_text_length(&text, 1)) > place; place = length)
        ck_assert_uint_le(length - place, 39);
    ck_assert_uint_eq(place, 201);
}
END_TEST

START_TEST(a_logger_that_comes_late_starts_at_the_end)
{
    add_figures(200);
    ck_assert_uint_eq(logger_text_length(&text, 0), 201);
    add_figures(200);
    ck_assert_uint_eq(logger_text_length(&text, 100), 401);
}
END_TEST

START_TEST(places_are_clamped_to_what_is_kept)
{
    add_figures(5);
    ck_assert_str_eq(ended(logger_text_part(&text, 0, UINT64_MAX, out)), "\n01234");
    ck_assert_str_eq(ended(logger_text_part(&text, 4, 99, out)), "34");
    ck_assert_str_eq(ended(logger_text_part(&text, 99, 1, out)), "");
    logger_text_clear(&text);
    ck_assert_uint_eq(logger_text_length(&text, 0), 1);
    add_figures(40000);
    ck_assert_str_eq(ended(logger_text_part(&text, 39998, 99, out)), "789");
    ck_assert_uint_eq(logger_text_part(&text, 1, 99, out), 0);
    ck_assert_uint_eq(logger_text_part(&text, 0, UINT64_MAX, out), LOGGER_TEXT_BYTES);
    ck_assert_uint_eq(logger_text_news(&text, READER_BOTH, out), LOGGER_TEXT_BYTES);
}
END_TEST

START_TEST(each_reader_has_its_own_news_once)
{
    logger_text_add(&text, LOG_SENT, "CQ\n");
    logger_text_add(&text, LOG_RECEIVED, "DE\n");
    ck_assert_str_eq(ended(logger_text_news(&text, READER_RECEIVED, out)), "DE\n");
    ck_assert_str_eq(ended(logger_text_news(&text, READER_RECEIVED, out)), "");
    ck_assert_str_eq(ended(logger_text_news(&text, READER_SENT, out)), "CQ\n");
    ck_assert_str_eq(ended(logger_text_news(&text, READER_BOTH, out)), "CQ\nDE\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, NULL);
    tcase_add_test(tests, a_burst_is_shown_no_faster_than_tlf_reads);
    tcase_add_test(tests, a_logger_that_comes_late_starts_at_the_end);
    tcase_add_test(tests, places_are_clamped_to_what_is_kept);
    tcase_add_test(tests, each_reader_has_its_own_news_once);
}
