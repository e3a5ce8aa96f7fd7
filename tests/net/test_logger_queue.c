/* Which of a logger's text goes on the air, whatever the order of its calls. */
#include "net/fldigi_client.h"
#include "sys/clock.h"

static const char *all_sent(void)
{
    static char text[LOGGER_TEXT_BYTES + 1];
    text[logger_text_news(&logger.traffic, READER_SENT, text)] = '\0';
    return text;
}

/* Any step but these four is text to add. */
static const char TX[] = "main.tx", CLEAR[] = "text.clear_tx";
static const char UNTIL_ENDING[] = "ending", UNTIL_AT_REST[] = "at rest";

static const struct {
    const char *steps[10];
    const char *sent;
    bool is_noted;
} sequences[] = {
    /* A second function key, from loggers that key first and from those that key last. */
    {{TX, "A^r", TX, "B^r", TX, "C^r"}, "A\nB\nC\n", false},
    {{"A", "^r", TX, "B", "^r", TX}, "A\nB\n", false},
    {{TX, "A^r", TX, UNTIL_ENDING, "B", "C^r"}, "A\nBC\n", false},
    {{"A^r", TX, "B^r", UNTIL_ENDING, TX}, "A\nB\n", false},
    /* Text that nobody asked to send. */
    {{"A^r", TX, "B^r"}, "A\n", true},
    {{"A^r", "B^r", TX, UNTIL_AT_REST, "C^r", TX}, "A\nC\n", true},
    /* A lone ^r. */
    {{"^r", TX, "A^r"}, "A\n", false},
    {{"^r", "A", "^r", TX}, "A\n", false},
    {{"^r", UNTIL_AT_REST, TX, "A^r"}, "A\n", false},
    {{"", "^r", TX}, "", false},
    /* Clearing the text of a transmission in progress. */
    {{TX, "A^r", CLEAR}, "", false},
    {{TX, "A^r", CLEAR, "B^r"}, "B\n", false},
    {{TX, "A^r", CLEAR, TX, "B^r"}, "B\n", false},
};

static void take_step(const char *step)
{
    char argument[64];
    snprintf(argument, sizeof argument, ARGUMENT("%s"), step);
    if (step == UNTIL_AT_REST)
        run_until_at_rest();
    else if (step == TX || step == CLEAR)
        ck_assert_str_eq(call(step, ""), "");
    else if (step != UNTIL_ENDING)
        ck_assert_str_eq(call("text.add_tx", argument), "");
    while (step == UNTIL_ENDING && our_station->state == STATION_SENDING)
        run_a_moment();
}

START_TEST(what_is_asked_for_is_sent_and_the_station_returns_to_receive)
{
    for (const char *const *step = sequences[_i].steps; *step; step++)
        take_step(*step);
    run_until_at_rest();
    ck_assert_str_eq(all_sent(), sequences[_i].sent);
    ck_assert(sequences[_i].is_noted ==
              (strstr(our_station->message.message, "not transmitted") != NULL));
}
END_TEST

START_TEST(a_message_that_waited_out_a_stall_keys_nothing_and_is_not_kept)
{
    station_note_caught_up(our_station);
    sleep_until_s(monotonic_s() + 1);
    take_step(TX);
    station_note_caught_up(our_station);
    take_step(TX);
    take_step("STALE^r");
    ck_assert_int_eq(our_station->state, STATION_RECEIVING);
    ck_assert_ptr_nonnull(strstr(our_station->message.message, "stood still"));
    for (int turn = 0; turn < 1000 && (*waiting() || station_requests_are_stale(our_station));
         turn++) {
        run_a_moment();
        station_note_caught_up(our_station);
    }
    take_step("FRESH^r");
    take_step(TX);
    run_until_at_rest();
    ck_assert_str_eq(all_sent(), "FRESH\n");
}
END_TEST

START_TEST(a_transmission_with_no_guard_does_not_resume_after_a_stall)
{
    take_step(TX);
    take_step("RYRY^r");
    sleep_until_s(monotonic_s() + 2);
    run_a_moment();
    ck_assert_int_eq(our_station->state, STATION_RECEIVING);
    ck_assert_str_eq(waiting(), "");
    ck_assert_str_eq(all_sent(), "");
}
END_TEST

START_TEST(tuning_up_sends_no_text)
{
    take_step("A^r");
    call("main.tune", "");
    for (int turn = 0; turn < 10; turn++)
        run_a_moment();
    ck_assert_str_eq(call("main.get_trx_status", ""), "tune");
    ck_assert_str_eq(waiting(), "A\n<");
    take_step(TX);
    run_until_at_rest();
    ck_assert_str_eq(all_sent(), "A\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_station, close_station);
    tcase_add_loop_test(tests, what_is_asked_for_is_sent_and_the_station_returns_to_receive, 0,
                        COUNT_OF(sequences));
    tcase_add_test(tests, a_message_that_waited_out_a_stall_keys_nothing_and_is_not_kept);
    tcase_add_test(tests, a_transmission_with_no_guard_does_not_resume_after_a_stall);
    tcase_add_test(tests, tuning_up_sends_no_text);
}
