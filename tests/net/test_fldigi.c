#include <string.h>

#include "base/numbers.h"
#include "net/fldigi.h"
#include "support/bench_station.h"
#include "support/suite.h"
#include "sys/interrupt.h"

#define ARGUMENT(value) "<param><value>" value "</value></param>"
#define INT(number) ARGUMENT("<int>" #number "</int>")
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
    fldigi_answer(&logger, body, strlen(body), out);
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

START_TEST(it_returns_to_receive_at_the_mark_however_often_it_is_keyed)
{
    call("text.add_tx", ARGUMENT("E^r"));
    call("main.tx", "");
    call("main.tx", "");
    call("text.add_tx", ARGUMENT("LATE"));
    ck_assert_str_eq(call("main.get_trx_status", ""), "tx");
    for (int turn = 0; turn < 1000 && radio->state != STATION_RECEIVING; turn++) {
        station_run(radio);
        wait_seconds(0.01);
    }
    ck_assert_str_eq(call("main.get_trx_status", ""), "rx");
    ck_assert_str_eq(waiting(), "");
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
    {"main.tune", ""},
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
    tcase_add_test(tests, a_multicall_answers_each_call_alone);
    tcase_add_test(tests, a_long_multicall_and_a_crowd_of_elements_are_refused);
    tcase_add_loop_test(tests, a_bad_call_is_a_fault, 0, COUNT_OF(bad_calls));
    tcase_add_loop_test(tests, a_bad_document_is_a_fault, 0, COUNT_OF(bad_bodies));
}
