#include <string.h>

#include "base/numbers.h"
#include "net/fldigi.h"
#include "support/bench_station.h"
#include "support/suite.h"
#include "sys/clock.h"
#include "sys/interrupt.h"

#define ARGUMENT(value) "<param><value>" value "</value></param>"
#define INT(number) ARGUMENT("<int>" #number "</int>")
#define BOOLEAN(truth) ARGUMENT("<boolean>" #truth "</boolean>")
#define CALL_OF(name, values)                                                                      \
    "<value><struct><member><name>methodName</name><value>" name "</value></member><member>"       \
    "<name>params</name><value><array><data>" values "</data></array></value></member></struct>"   \
    "</value>"

static fldigi logger;
static station *radio;
static char reply[32768];

static void keep_traffic(void *context, log_direction direction, const char *text,
                         double confidence)
{
    (void)context;
    (void)confidence;
    logger_text_add(&logger.traffic, direction, text);
}

static void open_station(void)
{
    radio = bench_station(false, keep_traffic, NULL);
    fldigi_init(&logger, radio);
}

static void close_station(void)
{
    bench_station_close(radio);
}

static void post(const char *body)
{
    FILE *out = fmemopen(reply, sizeof reply, "w");
    fldigi_answer(&logger, "", body, strlen(body), out);
    fclose(out);
}

/* What lies within the outermost value of the reply, or "fault". */
static const char *call(const char *method, const char *arguments)
{
    static char body[32768];
    snprintf(body, sizeof body,
             "<methodCall><methodName>%s</methodName><params>%s</params></methodCall>", method,
             arguments);
    post(body);
    char *end = strstr(reply, "</value></param>");
    if (!end)
        return strstr(reply, "<fault>") && strstr(reply, "<i4>-1</i4>") ? "fault" : reply;
    *end = '\0';
    return strstr(reply, "<value>") + strlen("<value>");
}

static const char *waiting(void)
{
    static char text[256];
    const size_t count = min_size(outbox_waiting(&radio->typed), sizeof text - 1);
    for (size_t i = 0; i < count; i++) {
        const uint32_t character = radio->typed.text.cells[radio->typed.handed + i].character;
        text[i] = (char)(character == OUTBOX_RECEIVE ? '<' : character);
    }
    text[count] = '\0';
    return text;
}

START_TEST(text_in_every_form_is_queued_and_keys_nothing)
{
    ck_assert_str_eq(call("text.add_tx", ARGUMENT("a&amp;&#66; ")), "");
    call("text.add_tx", ARGUMENT("\n <string><![CDATA[C ]]>D</string>\n"));
    call("text.add_tx", ARGUMENT("<string/>"));
    call("text.add_tx_queu", ARGUMENT(" E"));
    call("text.add_tx_bytes", ARGUMENT("<base64>\nIEYB\n Rw==</base64>")); /* " F\1G" */
    call("text.add_tx", ARGUMENT("^RDROPPED"));
    ck_assert_str_eq(waiting(), "A&B C D E F G\n<");
    ck_assert_str_eq(call("main.get_trx_state", ""), "RX");
    call("main.rx", "");
    ck_assert_str_eq(waiting(), "");
}
END_TEST

static void run_a_moment(void)
{
    station_run(radio);
    logger_queue_run(&logger.queue);
    wait_seconds(0.01);
}

/* Gives up after some seconds, as a station that idles on would never come to rest. */
static void run_until_at_rest(void)
{
    for (int turn = 0; turn < 1000 && (radio->state != STATION_RECEIVING || *waiting()); turn++)
        run_a_moment();
    ck_assert_str_eq(call("main.get_trx_status", ""), "rx");
    ck_assert_str_eq(waiting(), "");
}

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
    while (step == UNTIL_ENDING && radio->state == STATION_SENDING)
        run_a_moment();
}

START_TEST(what_is_asked_for_is_sent_and_the_station_returns_to_receive)
{
    for (const char *const *step = sequences[_i].steps; *step; step++)
        take_step(*step);
    run_until_at_rest();
    ck_assert_str_eq(all_sent(), sequences[_i].sent);
    ck_assert(sequences[_i].is_noted ==
              (strstr(radio->message.message, "not transmitted") != NULL));
}
END_TEST

START_TEST(a_message_that_waited_out_a_stall_keys_nothing_and_is_not_kept)
{
    station_note_caught_up(radio);
    sleep_until_s(monotonic_s() + 1);
    take_step(TX);
    station_note_caught_up(radio);
    take_step(TX);
    take_step("STALE^r");
    ck_assert_int_eq(radio->state, STATION_RECEIVING);
    ck_assert_ptr_nonnull(strstr(radio->message.message, "stood still"));
    for (int turn = 0; turn < 1000 && (*waiting() || station_requests_are_stale(radio)); turn++) {
        run_a_moment();
        station_note_caught_up(radio);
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
    ck_assert_int_eq(radio->state, STATION_RECEIVING);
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

START_TEST(it_returns_to_receive_at_the_mark_however_often_it_is_keyed)
{
    call("text.add_tx", ARGUMENT("E^r"));
    call("main.tx", "");
    call("main.tx", "");
    ck_assert_str_eq(call("main.get_trx_status", ""), "tx");
    run_until_at_rest();
    ck_assert_str_eq(call("tx.get_data", ""), "<base64>RQo=</base64>");
    ck_assert_str_eq(call("rx.get_data", ""), "<base64></base64>");
    ck_assert_str_eq(call("text.get_rx_length", ""), "<i4>3</i4>");
    ck_assert_str_eq(call("text.get_rx", INT(-5) INT(-1)), "<base64>CkUK</base64>");
    ck_assert_str_eq(call("text.get_rx", INT(1) INT(1)), "<base64>RQ==</base64>");
}
END_TEST

START_TEST(text_that_does_not_fit_is_refused_whole)
{
    static char argument[16000];
    snprintf(argument, sizeof argument, ARGUMENT("%015000d"), 0);
    ck_assert_str_eq(call("text.add_tx", argument), "");
    ck_assert_str_eq(call("text.add_tx", argument), "");
    const size_t before = outbox_waiting(&radio->typed);
    ck_assert_str_eq(call("text.add_tx", argument), "fault");
    ck_assert_uint_eq(outbox_waiting(&radio->typed), before);
}
END_TEST

START_TEST(the_carrier_tunes_both_directions)
{
    ck_assert_str_eq(call("modem.set_carrier", INT(1000)), "<i4>2210</i4>");
    ck_assert_str_eq(call("modem.set_carrier", INT(90000)), "fault");
    ck_assert_str_eq(call("modem.get_carrier", ""), "<i4>1000</i4>");
    call("main.tx", "");
    ck_assert_double_eq(radio->sender.signal.mark_hz, 915);
}
END_TEST

START_TEST(the_mark_follows_the_dial_and_the_sideband)
{
    ck_assert_str_eq(call("rig.set_frequency", INT(14085000)), "<double>0.000000</double>");
    ck_assert_str_eq(call("log.get_frequency", ""), "14087.295");
    call("rig.set_mode", ARGUMENT("LSB"));
    ck_assert_str_eq(call("log.get_frequency", ""), "14082.875");
    call("rig.set_mode", ARGUMENT("RTTY"));
    ck_assert_str_eq(call("log.get_frequency", ""), "14085.000");
    call("log.set_exchange", ARGUMENT("&lt;599&amp;"));
    ck_assert_str_eq(call("log.get_exchange", ""), "&lt;599&amp;");
}
END_TEST

START_TEST(a_sideband_that_turns_us_upside_down_is_followed_or_else_warned_of)
{
    radio->dial.follows = _i;
    call("rig.set_mode", ARGUMENT("PKTLSB"));
    run_a_moment();
    ck_assert_str_eq(radio->message.message, "");
    call("rig.set_mode", ARGUMENT("USB"));
    take_step(TX);
    ck_assert_double_eq(radio->sender.signal.mark_hz, _i ? 2295 : 2125);
    ck_assert(_i == !strstr(radio->message.message, "USB, so our signal is upside down"));
    ck_assert_str_eq(call("main.get_reverse", ""), "<boolean>0</boolean>");

    call("rig.set_mode", ARGUMENT("FM"));
    run_a_moment();
    ck_assert_double_eq(tuning_received(&radio->tuned).mark_hz, _i ? 2295 : 2125);
    call("main.rx", "");
    run_a_moment();
    ck_assert_double_eq(tuning_received(&radio->tuned).mark_hz, 2125);
}
END_TEST

START_TEST(switches_and_levels_reach_the_receiver_and_give_their_old_values)
{
    const rtty_receiver_config *receiver = &radio->config.receiver;
    ck_assert_str_eq(call("main.set_squelch", BOOLEAN(0)), "<boolean>1</boolean>");
    ck_assert_str_eq(call("main.set_squelch_level", INT(20)), "<double>10.000000</double>");
    ck_assert_double_eq(receiver->squelch, 0);
    call("main.set_squelch", BOOLEAN(1));
    ck_assert_double_eq(receiver->squelch, 2);
    call("main.set_afc", BOOLEAN(0));
    ck_assert_double_eq(receiver->afc_hz, 0);
    call("main.set_afc", BOOLEAN(1));
    ck_assert_str_eq(call("modem.set_afc_search_range", INT(80)), "<i4>50</i4>");
    ck_assert_double_eq(receiver->afc_hz, 80);

    call("main.set_reverse", BOOLEAN(1));
    call("main.set_lock", BOOLEAN(1));
    ck_assert_str_eq(call("modem.inc_carrier", INT(100)), "<i4>2310</i4>");
    ck_assert_double_eq(tuning_received(&radio->tuned).mark_hz, 2395);
    ck_assert_double_eq(tuning_sent(&radio->tuned).mark_hz, 2295);
    call("main.set_lock", BOOLEAN(0));
    ck_assert_double_eq(tuning_sent(&radio->tuned).mark_hz, 2395);
}
END_TEST

START_TEST(the_client_id_of_fldigis_own_library_is_passed_over)
{
    post("<?xml version=\"1.0\"?>\r\n<?clientid=\"flmsg 42\"?>\r\n"
         "<methodCall><methodName>modem.get_name</methodName></methodCall>\r\n");
    ck_assert_ptr_nonnull(strstr(reply, "<value>RTTY</value>"));
}
END_TEST

START_TEST(a_multicall_answers_each_call_alone)
{
    const char *result =
        call("system.multicall",
             ARGUMENT("<array><data>" CALL_OF("log.set_call", "<value>n1call</value>") CALL_OF(
                 "system.multicall", "") CALL_OF("log.get_call", "") "</data></array>"));
    ck_assert_ptr_nonnull(strstr(result, "faultCode"));
    ck_assert_ptr_nonnull(strstr(result, "<array><data><value>N1CALL</value></data></array>"));
    ck_assert_ptr_nonnull(strstr(call("system.listMethods", ""), "<value>main.tx</value>"));
}
END_TEST

START_TEST(a_long_multicall_and_a_crowd_of_elements_are_refused)
{
    static char arguments[16000] = "<param><value><array><data>";
    for (int i = 0; i <= RPC_MOST_CALLS; i++)
        snprintf(strchr(arguments, '\0'), 256, "%s%s", CALL_OF("main.tx", ""),
                 i < RPC_MOST_CALLS ? "" : "</data></array></value></param>");
    ck_assert_str_eq(call("system.multicall", arguments), "fault");
    for (size_t i = 0; i < XML_MOST_ELEMENTS; i++)
        snprintf(arguments + 4 * i, 5, "<a/>");
    ck_assert_str_eq(call("main.tx", arguments), "fault");
    ck_assert_ptr_nonnull(strstr(reply, "too much"));
    ck_assert_int_eq(radio->state, STATION_RECEIVING);
}
END_TEST

static const char *const bad_calls[][2] = {
    {"main.run_macro", INT(1)},
    {"main.set_afc", INT(2)},
    {"main.set_rsid", BOOLEAN(1)},
    {"main.set_squelch_level", INT(101)},
    {"modem.set_afc_search_range", INT(9000)},
    {"main.tx", INT(1)},
    {"text.add_tx", ""},
    {"text.add_tx", INT(1)},
    {"text.add_tx_bytes", ARGUMENT("<base64>Q!==</base64>")},
    {"text.add_tx_bytes", ARGUMENT("<base64>QUFBQ</base64>")},
    {"text.get_rx", INT(1)},
    {"modem.set_carrier", INT(1500Hz)},
    {"modem.set_carrier", INT(1e99)},
    {"modem.set_by_name", ARGUMENT("BPSK31")},
    {"rig.set_frequency", ARGUMENT("<double>nan</double>")},
    {"log.set_call", ARGUMENT("N0 CALL")},
    {"log.set_exchange", ARGUMENT("TWENTY BYTES OF TEXT")}};

START_TEST(a_bad_call_is_a_fault)
{
    ck_assert_str_eq(call(bad_calls[_i][0], bad_calls[_i][1]), "fault");
    ck_assert_int_eq(radio->state, STATION_RECEIVING);
    ck_assert_str_eq(waiting(), "");
}
END_TEST

static const char *const bad_bodies[] = {
    "", "<methodCall><methodName>main.tx</methodName>", "<a><methodName>main.tx</methodName></a>",
    "<!DOCTYPE a [<!ENTITY e 'main.tx'>]><methodCall><methodName>&e;</methodName></methodCall>",
    "<!DOCTYPE a SYSTEM 'a.dtd'><methodCall><methodName>main.tx</methodName></methodCall>"};

START_TEST(a_bad_document_is_a_fault)
{
    post(bad_bodies[_i]);
    ck_assert_ptr_nonnull(strstr(reply, "<fault>"));
    ck_assert_int_eq(radio->state, STATION_RECEIVING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_station, close_station);
    tcase_add_test(tests, text_in_every_form_is_queued_and_keys_nothing);
    tcase_add_test(tests, it_returns_to_receive_at_the_mark_however_often_it_is_keyed);
    tcase_add_test(tests, text_that_does_not_fit_is_refused_whole);
    tcase_add_test(tests, the_carrier_tunes_both_directions);
    tcase_add_test(tests, the_mark_follows_the_dial_and_the_sideband);
    tcase_add_loop_test(tests, what_is_asked_for_is_sent_and_the_station_returns_to_receive, 0,
                        COUNT_OF(sequences));
    tcase_add_test(tests, a_message_that_waited_out_a_stall_keys_nothing_and_is_not_kept);
    tcase_add_test(tests, a_transmission_with_no_guard_does_not_resume_after_a_stall);
    tcase_add_test(tests, tuning_up_sends_no_text);
    tcase_add_loop_test(tests, a_sideband_that_turns_us_upside_down_is_followed_or_else_warned_of,
                        0, 2);
    tcase_add_test(tests, switches_and_levels_reach_the_receiver_and_give_their_old_values);
    tcase_add_test(tests, the_client_id_of_fldigis_own_library_is_passed_over);
    tcase_add_test(tests, a_multicall_answers_each_call_alone);
    tcase_add_test(tests, a_long_multicall_and_a_crowd_of_elements_are_refused);
    tcase_add_loop_test(tests, a_bad_call_is_a_fault, 0, COUNT_OF(bad_calls));
    tcase_add_loop_test(tests, a_bad_document_is_a_fault, 0, COUNT_OF(bad_bodies));
}
