#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/numbers.h"
#include "station/contact_log.h"
#include "support/suite.h"

/* As this program first wrote it. Every later release must read it, so it is not to be changed. */
#define FIRST_RECORD                                                                               \
    "<CALL:6>N1CALL <QSO_DATE:8>19700101 <TIME_ON:6>235900 <QSO_DATE_OFF:8>19700102 "              \
    "<TIME_OFF:6>000100 <BAND:3>20m <FREQ:9>14.085295 <MODE:4>RTTY <RST_SENT:3>599 "               \
    "<RST_RCVD:3>579 <STX:1>7 <STX_STRING:2>NY <SRX:3>042 <SRX_STRING:3>042 "                      \
    "<STATION_CALLSIGN:6>N0CALL <EOR>\n"

static const contact who = {.call = "N0CALL",
                            .other = "N1CALL",
                            .serial = 8,
                            .report = "599",
                            .exchange = "NY",
                            .report_received = "579",
                            .exchange_received = "042",
                            .sent_serial = true,
                            .sent_exchange = true,
                            .last_serial = 7};
static char path[64];
static contact_log contacts;
static rtty_error error;

static void make_file(void)
{
    snprintf(path, sizeof path, "/tmp/rtty-adif-XXXXXX");
    close(mkstemp(path));
}

static void remove_file(void)
{
    contact_log_close(&contacts, NULL);
    unlink(path);
}

static bool open_holding(const char *text)
{
    FILE *file = fopen(path, "w");
    fputs(text, file);
    fclose(file);
    return contact_log_open(&contacts, path, &error);
}

static const char *file_text(void)
{
    static char text[4096];
    FILE *file = fopen(path, "r");
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static bool add_contact(void)
{
    const adif_contact made = {&who, 86340, 86460, 14085295, adif_band_at(14085295), RTTY_CODE_US};
    return contact_log_add(&contacts, &made, &error);
}

START_TEST(a_new_log_gets_one_header_and_knows_its_contacts_at_once)
{
    ck_assert(open_holding(""));
    ck_assert(add_contact() && add_contact());
    ck_assert_ptr_nonnull(strstr(file_text(), "\n<ADIF_VER:5>3.1.4 "));
    ck_assert_str_eq(strstr(file_text(), "<EOH>"), "<EOH>\n" FIRST_RECORD FIRST_RECORD);
    ck_assert_str_eq(contact_log_find(&contacts, "N1CALL", NULL)->date, "19700101");
}
END_TEST

static const char *const one_contact[] = {
    FIRST_RECORD,
    "\xEF\xBB\xBFMy log "
    "<3\r\n<adif_ver:3>1.0<eoh>\r\n<call:6>n1call\r\n<band:3>20M\r\n<stx:3:N>007\r\n"
    "<eor>\r\n<APP_LoTW_EOF>",
    "<COMMENT:19><CALL:6>N2CALL<EOR><FREQ:6>14.085<CALL:7>N1CALL <STX:1>7<EOR>",
    "<NAME:4>J\xC3\xB6rg<CALL:6>N1CALL<BAND:3>20m<STX:1>7<RST_RCVD:0><EOR>",
};

START_TEST(logs_are_read_as_other_programs_write_them)
{
    ck_assert(open_holding(one_contact[_i]));
    ck_assert_uint_eq(contacts.count, 1);
    ck_assert_str_eq(contact_log_find(&contacts, "N1CALL", NULL)->band, "20m");
    ck_assert(contacts.has_serial);
    ck_assert_uint_eq(contacts.last_serial, 7);
}
END_TEST

START_TEST(the_contact_on_this_band_is_found_before_a_later_one)
{
    ck_assert(open_holding("<CALL:6>N2CALL<STX:2>90<EOR><BAND:3>10m<EOR>"
                           "<CALL:6>N1CALL<BAND:3>15m<QSO_DATE:8>20260102<STX:1>3<EOR>"
                           "<CALL:6>N1CALL<BAND:3>40m<QSO_DATE:8>20260101<EOR>"));
    ck_assert_uint_eq(contacts.last_serial, 3);
    ck_assert(add_contact());
    ck_assert_str_eq(contact_log_find(&contacts, "N1CALL", adif_band_named("40M"))->band, "40m");
    ck_assert_str_eq(contact_log_find(&contacts, "N1CALL", adif_band_named("20m"))->band, "20m");
    ck_assert_str_eq(contact_log_find(&contacts, "N1CALL", adif_band_named("80m"))->band, "15m");
    ck_assert_ptr_nonnull(contact_log_find(&contacts, "N2CALL", NULL));
    ck_assert_ptr_null(contact_log_find(&contacts, "N1CAL", NULL));
    ck_assert_ptr_null(contact_log_find(&contacts, "", NULL));
}
END_TEST

static const char *const unsafe[][2] = {
    {"Dear <name>,\n", "is not an ADIF log"},
    {"<?xml version=\"1.0\"?><ADX><RECORD><CALL>N1CALL</CALL></RECORD></ADX>",
     "is not an ADIF log"},
    {FIRST_RECORD "<CALL:6>N2CALL <BAND", "line 2 of"},
    {FIRST_RECORD "\n<CALL:6>N2C", "line 3 of"},
    {"<CALL:4>N1CALL <EOR>", "correct its length"},
    {"<NAME:5>ED <CALL:6>N1CALL <EOR>", "correct its length"},
    {"<CALL:99999999999999999999>N1CALL <EOR>", "correct its length"},
};

START_TEST(a_file_that_would_be_misread_or_spoilt_is_refused)
{
    ck_assert(!open_holding(unsafe[_i][0]));
    ck_assert_ptr_nonnull(strstr(error.message, unsafe[_i][1]));
    ck_assert_str_eq(file_text(), unsafe[_i][0]);
}
END_TEST

START_TEST(a_record_that_does_not_fit_leaves_no_part_behind)
{
    ck_assert(open_holding(FIRST_RECORD));
    signal(SIGXFSZ, SIG_IGN);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){strlen(FIRST_RECORD) + 20, usual.rlim_max});
    const bool added = add_contact();
    setrlimit(RLIMIT_FSIZE, &usual);
    ck_assert(!added);
    ck_assert_str_eq(file_text(), FIRST_RECORD);
    ck_assert_uint_eq(contacts.count, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_file, remove_file);
    tcase_add_test(tests, a_new_log_gets_one_header_and_knows_its_contacts_at_once);
    tcase_add_loop_test(tests, logs_are_read_as_other_programs_write_them, 0,
                        COUNT_OF(one_contact));
    tcase_add_test(tests, the_contact_on_this_band_is_found_before_a_later_one);
    tcase_add_loop_test(tests, a_file_that_would_be_misread_or_spoilt_is_refused, 0,
                        COUNT_OF(unsafe));
    tcase_add_test(tests, a_record_that_does_not_fit_leaves_no_part_behind);
}
