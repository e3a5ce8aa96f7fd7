#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "code/baudot.h"
#include "code/printer.h"
#include "support/dice.h"
#include "support/suite.h"

static char page[256];
static bool obeys_every_shift;

static void add_to_page(printed struck)
{
    snprintf(page + strlen(page), sizeof page - strlen(page), "%s", struck.text);
}

/* Keys as on a US keyboard; '<' is LTRS, '>' is FIGS, and '~' casts doubt on the next code. */
static const char *print_keys(rtty_code table, rtty_usos usos, bool learn, const char *keys)
{
    printer machine;
    printer_init(&machine, &(rtty_signal){.code = table, .usos = usos}, learn);
    machine.obeys = obeys_every_shift;
    page[0] = '\0';
    for (; *keys; keys++) {
        const bool doubtful = *keys == '~';
        keys += doubtful;
        unsigned code = *keys == '<' ? BAUDOT_LTRS : BAUDOT_FIGS;
        baudot_case needed = CASE_EITHER;
        if (*keys != '<' && *keys != '>')
            ck_assert(baudot_find(RTTY_CODE_US, *keys, &code, &needed));
        add_to_page(printer_print(&machine, code, doubtful ? 0.2 : 1));
    }
    return page;
}

static const char *print_bytes(rtty_signal signal, const char *bytes)
{
    printer machine;
    printer_init(&machine, &signal, false);
    page[0] = '\0';
    for (; *bytes; bytes++)
        add_to_page(printer_print(&machine, (uint8_t)*bytes, 1));
    return page;
}

START_TEST(each_table_has_its_own_figures)
{
    const char *keys = ">QWERTYUIOPABCKLMNX>SDJFZHGV";
    ck_assert_str_eq(print_keys(RTTY_CODE_US, RTTY_USOS_ON, false, keys),
                     "1234567890-?:().,/$'!\"#&;");
    ck_assert_str_eq(print_keys(RTTY_CODE_ITA2, RTTY_USOS_ON, false, keys),
                     "1234567890-?:().,/'+=");
    ck_assert_str_eq(print_keys(RTTY_CODE_TDD, RTTY_USOS_ON, false, keys),
                     "1234567890-?:().,/-$'!\"=+;");
}
END_TEST

static const struct {
    rtty_usos usos;
    bool learn;
    const char *keys, *text;
} shifts[] = {
    {RTTY_USOS_ON, false, ">599 <K >599 04 AL", "599 K 599 PR AL"},
    {RTTY_USOS_OFF, false, ">599 >04 AL", "599 04 -)"},
    /* With nothing to go on, the given habit holds. */
    {RTTY_USOS_ON, true, ">599 AL", "599 AL"},
    {RTTY_USOS_OFF, true, ">2. 12", "2. 12"},
    /* A sender who does not unshift, and one who does. */
    {RTTY_USOS_ON, true, ">73 <K >599 04 <AL", "73 K 599 04 AL"},
    {RTTY_USOS_OFF, true, ">599 >04 >599 >04 AL", "599 04 599 04 AL"},
    /* A careful sender, whose LTRS is garbled or whose letter turns into FIGS. */
    {RTTY_USOS_ON, true, ">73 <K >599 ~VQRZ", "73 K 599 QRZ"},
    {RTTY_USOS_ON, true, ">73 <K A~>E TEST", "73 K A3 TEST"},
    {RTTY_USOS_ON, true, ">1 >2 <A >3 <B >4 <C >5 TEST", "1 2 A 3 B 4 C 5 TEST"},
    {RTTY_USOS_ON, true, ">73 <K >599 ~EQRZ", "73 K 599 EQRZ"},
    /* A FIGS is garbled into a J, one bit away; but a J that is clear is a J. */
    {RTTY_USOS_ON, false, ">1 >2 <A >3 <B >4 ~JEIEET", "1 2 A 3 B 4 38335"},
    {RTTY_USOS_ON, false, ">1 >2 <A >3 <B >4 JEIEET", "1 2 A 3 B 4 JEIEET"},
    /* A G is garbled into FIGS, and rare signs give it away; but clear signs are printed. */
    {RTTY_USOS_ON, false, "~A~>HFDZ", "AHFDZ"},
    {RTTY_USOS_ON, false, "A>HFDZGVHFDZ", "A#!$\"&;#!$\""},
    /* Runs are no evidence of either case. */
    {RTTY_USOS_ON, true, "~R~Y~R~Y~R~Y~R~Y~R~Y~R~Y~R~Y", "RYRYRYRYRYRYRY"},
    {RTTY_USOS_OFF, true, ">~3//// 3--------", "3//// 3--------"},
    /* A weather station restates FIGS on each line, and is garbled now and then. */
    {RTTY_USOS_OFF, true, ">1 \r\n>2 \r\n>3 \r\n>~4 56", "1 \n2 \n3 \n4 56"},
};

START_TEST(the_case_after_a_space_follows_the_senders_habit)
{
    ck_assert_str_eq(print_keys(RTTY_CODE_US, shifts[_i].usos, shifts[_i].learn, shifts[_i].keys),
                     shifts[_i].text);
}
END_TEST

START_TEST(a_teleprinter_obeys_every_shift_but_learns_a_habit)
{
    obeys_every_shift = true;
    ck_assert_str_eq(print_keys(RTTY_CODE_US, RTTY_USOS_ON, true, "~A~>HFDZ"), "A#!$\"");
    ck_assert_str_eq(print_keys(RTTY_CODE_US, RTTY_USOS_ON, false, ">1 >2 <A >3 ~JEI"),
                     "1 2 A 3 JEI");
    ck_assert_str_eq(print_keys(RTTY_CODE_US, RTTY_USOS_ON, true, ">73 <K >599 04"), "73 K 599 04");
    obeys_every_shift = false;
}
END_TEST

START_TEST(a_new_transmission_starts_in_letters)
{
    printer machine;
    printer_init(&machine, &(rtty_signal){.code = RTTY_CODE_US}, true);
    printer_print(&machine, BAUDOT_FIGS, 1);
    printer_restart(&machine);
    const printed struck = printer_print(&machine, 0x01, 1);
    ck_assert_str_eq(struck.text, "E");
}
END_TEST

START_TEST(every_line_end_prints_once)
{
    ck_assert_str_eq(
        print_keys(RTTY_CODE_US, RTTY_USOS_ON, true, "A\r\r\nB\rC\nD\n\rE\r<\nF\r\n\r\nG"),
        "A\nB\nC\nD\nE\nF\n\nG");
}
END_TEST

START_TEST(ascii_never_reaches_a_terminal_as_an_escape)
{
    const rtty_signal signal = {.code = RTTY_CODE_ASCII8};
    ck_assert_str_eq(print_bytes(signal, "\x1B[2J\a\b\x7F\xC2\x9Bx\xC3\xA9\x9By\xC3z"),
                     "[2Jxé\uFFFDy\uFFFDz");
}
END_TEST

START_TEST(a_parity_error_is_reported_and_shown)
{
    const rtty_signal signal = {.code = RTTY_CODE_ASCII7, .parity = RTTY_PARITY_EVEN};
    ck_assert_str_eq(print_bytes(signal, "\x41\xC3\x43"), "AC\uFFFD");
    printer machine;
    printer_init(&machine, &signal, false);
    ck_assert(!printer_print(&machine, 0xC3, 1).parity_error);
    ck_assert(printer_print(&machine, 0x43, 1).parity_error);
}
END_TEST

START_TEST(any_bytes_print_as_valid_utf_8)
{
    dice rng = {1};
    printer machine;
    printer_init(&machine, &(rtty_signal){.code = RTTY_CODE_ASCII8}, false);
    bool valid = true;
    for (int i = 0; i < 100000; i++) {
        const printed struck = printer_print(&machine, dice_below(&rng, 256), 1);
        utf8_decoder reader = {0};
        uint32_t character = 0;
        for (const char *byte = struck.text; *byte; byte++)
            valid &= utf8_continues(&reader, (uint8_t)*byte) &&
                     utf8_decode(&reader, (uint8_t)*byte, &character) != UTF8_INVALID;
        valid &= reader.count == 0;
    }
    ck_assert(valid);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_table_has_its_own_figures);
    tcase_add_loop_test(tests, the_case_after_a_space_follows_the_senders_habit, 0,
                        COUNT_OF(shifts));
    tcase_add_test(tests, a_teleprinter_obeys_every_shift_but_learns_a_habit);
    tcase_add_test(tests, a_new_transmission_starts_in_letters);
    tcase_add_test(tests, every_line_end_prints_once);
    tcase_add_test(tests, ascii_never_reaches_a_terminal_as_an_escape);
    tcase_add_test(tests, a_parity_error_is_reported_and_shown);
    tcase_add_test(tests, any_bytes_print_as_valid_utf_8);
}
