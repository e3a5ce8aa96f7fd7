/* Multicalls, and documents that are unusual or wrong. */
#include "net/fldigi_client.h"

#define CALL_OF(name, values)                                                                      \
    "<value><struct><member><name>methodName</name><value>" name "</value></member><member>"       \
    "<name>params</name><value><array><data>" values "</data></array></value></member></struct>"   \
    "</value>"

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
    ck_assert_int_eq(our_station->state, STATION_RECEIVING);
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
    ck_assert_int_eq(our_station->state, STATION_RECEIVING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_station, close_station);
    tcase_add_test(tests, the_client_id_of_fldigis_own_library_is_passed_over);
    tcase_add_test(tests, a_multicall_answers_each_call_alone);
    tcase_add_test(tests, a_long_multicall_and_a_crowd_of_elements_are_refused);
    tcase_add_loop_test(tests, a_bad_document_is_a_fault, 0, COUNT_OF(bad_bodies));
}
