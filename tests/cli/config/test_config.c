#include <stdio.h>
#include <string.h>

#include "cli/config/config.h"
#include "cli/config/syntax.h"
#include "cli/options/printer.h"
#include "cli/options/radio.h"
#include "cli/options/signal.h"
#include "support/dice.h"
#include "support/suite.h"

static char listing[4096];

static bool list_section(void *context, const char *name, rtty_error *error)
{
    (void)context, (void)error;
    const size_t used = strlen(listing);
    snprintf(listing + used, sizeof listing - used, "[%s]", name);
    return true;
}

static bool list_setting(void *context, const char *name, const char *value, rtty_error *error)
{
    (void)context, (void)error;
    const size_t used = strlen(listing);
    snprintf(listing + used, sizeof listing - used, "%s<%s>", name, value ? value : "NULL");
    return true;
}

static const char *parsed(const char *bytes, size_t count)
{
    const config_reader reader = {list_section, list_setting, NULL};
    rtty_error error = {0};
    *listing = '\0';
    ck_assert_msg(config_parse(bytes, count, &reader, &error), "%s", error.message);
    return listing;
}

static const char *first_format(void)
{
    static char text[2048];
    const char *path = FIXTURES_DIR "/config-version-1";
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "cannot open %s", path);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static invocation *call_of(const char *name)
{
    const command *const *each = commands;
    while (strcmp((*each)->name, name) != 0)
        each++;
    return invocation_create(*each, NULL);
}

static invocation *configured(invocation *call, const char *text)
{
    rtty_error error = {0};
    ck_assert_msg(config_apply(call, text, strlen(text), &error), "%s", error.message);
    return call;
}

static double baud_of(const invocation *call)
{
    rtty_signal signal;
    ck_assert(signal_to_receive(call, &signal, NULL));
    return signal.baud;
}

START_TEST(the_first_format_reads_as_it_always_has)
{
    ck_assert_str_eq(
        parsed(first_format(), strlen(first_format())),
        "call<n0call>device<USB Audio CODEC>"
        "ptt<-rts:/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0>"
        "key-line<txd:/dev/ttyUSB7>tx-limit<180>preset<ham>lead<250>quiet<NULL>"
        "[send]preset<ham75>no-quiet<NULL>columns<64>"
        "[term]log<~/rtty.log>f1<{tx} CQ # CQ DE {call} {rx}>f2<NR #{serial} = CAF\u00C9\\n>f3<>"
        "[decode]motor-line<dtr:/dev/ttyS0>");
}
END_TEST

START_TEST(a_section_serves_its_own_command_alone)
{
    invocation *send = configured(call_of("send"), first_format());
    invocation *term = configured(call_of("term"), first_format());
    ck_assert_double_eq(baud_of(send), 75);
    ck_assert_double_eq(baud_of(term), 45.45);
    ck_assert(!((const general_values *)values_of(send, &general_options))->quiet);
    ck_assert(((const general_values *)values_of(term, &general_options))->quiet);

    const tx_wiring wiring = radio_wiring(send, true);
    ck_assert(wiring.ptt.line.pin == PIN_RTS && wiring.ptt.line.inverted);
    ck_assert_str_eq(wiring.key_line.device, "/dev/ttyUSB7");
    ck_assert_double_eq(wiring.limit_s, 180);
    invocation_destroy(send);
    invocation_destroy(term);
}
END_TEST

START_TEST(decode_never_takes_the_transmitters_key_line)
{
    invocation *call = configured(call_of("decode"), first_format());
    ck_assert(!printer_is_wired(call));
    ck_assert(printer_is_wired(configured(call, "[decode]\nkey-line = txd:/dev/ttyS0")));
    invocation_destroy(call);
}
END_TEST

START_TEST(the_command_line_wins)
{
    invocation *call = call_of("send");
    ck_assert(invocation_set(call, "baud", "50", ORIGIN_COMMAND_LINE, NULL));
    ck_assert(invocation_set(call, "ptt", "none", ORIGIN_COMMAND_LINE, NULL));
    configured(call, "baud = 75\nptt = dtr:/dev/ttyS0");
    ck_assert_double_eq(baud_of(call), 50);
    ck_assert_int_eq(radio_wiring(call, true).ptt.line.pin, PIN_NONE);
    invocation_destroy(call);
}
END_TEST

#define BYTES(literal)                                                                             \
    {                                                                                              \
        (literal), sizeof(literal) - 1                                                             \
    }

static const struct {
    const char *bytes;
    size_t count;
} spellings[] = {
    BYTES("a = \xC3\xA9\nb = 1\n"),
    BYTES("\xEF\xBB\xBF"
          "a = \xC3\xA9\r\n\r\nb = 1"),
    BYTES("A\t=\xA0\xE9\rB=1\r"),
    BYTES("a\xC2\xA0= e\xCC\x81  \n\n  b = \xE2\x80\x9C"
          "1\xE2\x80\x9D\n"),
    BYTES("\xFF\xFE"
          "a\0=\0\xE9\0\r\0\n\0b\0=\0"
          "1\0"),
    BYTES("\0a\0=\0\xE9\0\n\0b\0=\0"
          "1"),
};

START_TEST(any_encoding_reads_alike)
{
    ck_assert_str_eq(parsed(spellings[_i].bytes, spellings[_i].count), "a<\xC3\xA9>b<1>");
}
END_TEST

static const char *const refusals[][2] = {
    {"# one\r\n\r\nbuad = 50", "line 3: there is no option 'buad'"},
    {"baud = 45,45", "line 1: --baud cannot be '45,45'"},
    {"baud = nan", "line 1: --baud cannot be"},
    {"baud", "line 1: baud needs a value"},
    {"baud 50", "line 1: 'baud 50' is not a setting"},
    {"baud: 50", "write NAME = VALUE"},
    {"= 50", "line 1:"},
    {"[sned]", "line 1: there is no command 'sned'"},
    {"[send", "line 1: a section is"},
    {"[decode]\nptt = rigctld", "line 2: decode has no option 'ptt'"},
    {"[term]\nf1 = {cal}", "line 2: a macro cannot hold '{cal}'"},
    {"call = N0 CALL", "line 1: 'N0 CALL' is not a call sign"},
    {"config = other", "line 1: config belongs on the command line"},
    {"version = 2\n{ anything }", "line 1: version 2 is later than this release"},
    {"version = one", "line 1: that is no version"},
    {"baud = 50\nversion = 1", "line 2: the version must come before"},
};

START_TEST(a_bad_line_is_named_by_its_number)
{
    invocation *call = call_of("send");
    rtty_error error;
    ck_assert(!config_apply(call, refusals[_i][0], strlen(refusals[_i][0]), &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_SETTING);
    ck_assert_msg(strstr(error.message, refusals[_i][1]), "%s", error.message);
    invocation_destroy(call);
}
END_TEST

START_TEST(a_line_and_a_file_have_limits)
{
    static char text[CONFIG_MAX_BYTES + 1];
    invocation *call = call_of("send");
    rtty_error error;
    memset(text, '#', sizeof text);
    ck_assert(config_apply(call, text, CONFIG_MAX_LINE_BYTES, &error));
    ck_assert(!config_apply(call, text, CONFIG_MAX_LINE_BYTES + 1, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "line 1: it is too long"));
    memset(text, '\n', sizeof text);
    ck_assert(config_apply(call, text, CONFIG_MAX_BYTES, &error));
    ck_assert(!config_apply(call, text, sizeof text, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "too large"));
    invocation_destroy(call);
}
END_TEST

START_TEST(a_damaged_file_is_read_or_refused_by_line)
{
    dice rng = {6};
    char text[2048];
    const size_t count = (size_t)snprintf(text, sizeof text, "%s", first_format());
    for (int trial = 0; trial < 2000; trial++) {
        char damaged[sizeof text];
        memcpy(damaged, text, count);
        for (int i = 0; i < 3; i++)
            damaged[dice_below(&rng, (unsigned)count)] = (char)dice_below(&rng, 256);
        invocation *call = call_of("term");
        rtty_error error;
        if (!config_apply(call, damaged, count, &error))
            ck_assert_mem_eq(error.message, "line ", 5);
        invocation_destroy(call);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_first_format_reads_as_it_always_has);
    tcase_add_test(tests, a_section_serves_its_own_command_alone);
    tcase_add_test(tests, decode_never_takes_the_transmitters_key_line);
    tcase_add_test(tests, the_command_line_wins);
    tcase_add_loop_test(tests, any_encoding_reads_alike, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, a_bad_line_is_named_by_its_number, 0, COUNT_OF(refusals));
    tcase_add_test(tests, a_line_and_a_file_have_limits);
    tcase_add_test(tests, a_damaged_file_is_read_or_refused_by_line);
}
