/* What each of fldigi's calls does to the station. */
#include "net/fldigi_client.h"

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

START_TEST(it_returns_to_receive_at_the_marker_however_often_it_is_keyed)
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
    const size_t before = outbox_waiting(&our_station->typed);
    ck_assert_str_eq(call("text.add_tx", argument), "fault");
    ck_assert_uint_eq(outbox_waiting(&our_station->typed), before);
}
END_TEST

START_TEST(the_carrier_tunes_both_directions)
{
    ck_assert_str_eq(call("modem.set_carrier", INT(1000)), "<i4>2210</i4>");
    ck_assert_str_eq(call("modem.set_carrier", INT(90000)), "fault");
    ck_assert_str_eq(call("modem.get_carrier", ""), "<i4>1000</i4>");
    call("main.tx", "");
    ck_assert_double_eq(our_station->sender.signal.mark_hz, 915);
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
    our_station->dial.follows = _i;
    call("rig.set_mode", ARGUMENT("PKTLSB"));
    run_a_moment();
    ck_assert_str_eq(our_station->message.message, "");
    call("rig.set_mode", ARGUMENT("USB"));
    ck_assert_str_eq(call("main.tx", ""), "");
    ck_assert_double_eq(our_station->sender.signal.mark_hz, _i ? 2295 : 2125);
    ck_assert(_i == !strstr(our_station->message.message, "USB, so our signal is upside down"));
    ck_assert_str_eq(call("main.get_reverse", ""), "<boolean>0</boolean>");

    call("rig.set_mode", ARGUMENT("FM"));
    run_a_moment();
    ck_assert_double_eq(tuning_received(&our_station->tuned).mark_hz, _i ? 2295 : 2125);
    call("main.rx", "");
    run_a_moment();
    ck_assert_double_eq(tuning_received(&our_station->tuned).mark_hz, 2125);
}
END_TEST

START_TEST(switches_and_levels_reach_the_receiver_and_give_their_old_values)
{
    const rtty_receiver_config *receiver = &our_station->config.receiver;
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
    ck_assert_double_eq(tuning_received(&our_station->tuned).mark_hz, 2395);
    ck_assert_double_eq(tuning_sent(&our_station->tuned).mark_hz, 2295);
    call("main.set_lock", BOOLEAN(0));
    ck_assert_double_eq(tuning_sent(&our_station->tuned).mark_hz, 2395);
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
    ck_assert_int_eq(our_station->state, STATION_RECEIVING);
    ck_assert_str_eq(waiting(), "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_station, close_station);
    tcase_add_test(tests, text_in_every_form_is_queued_and_keys_nothing);
    tcase_add_test(tests, it_returns_to_receive_at_the_marker_however_often_it_is_keyed);
    tcase_add_test(tests, text_that_does_not_fit_is_refused_whole);
    tcase_add_test(tests, the_carrier_tunes_both_directions);
    tcase_add_test(tests, the_mark_follows_the_dial_and_the_sideband);
    tcase_add_loop_test(tests, a_sideband_that_turns_us_upside_down_is_followed_or_else_warned_of,
                        0, 2);
    tcase_add_test(tests, switches_and_levels_reach_the_receiver_and_give_their_old_values);
    tcase_add_loop_test(tests, a_bad_call_is_a_fault, 0, COUNT_OF(bad_calls));
}
