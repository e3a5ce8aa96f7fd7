#include <string.h>

#include "base/numbers.h"
#include "support/suite.h"
#include "tx/keyboard.h"

static keyboard keys;

static void set_up(rtty_code table, unsigned columns)
{
    keyboard_init(&keys, &(rtty_signal){.code = table},
                  &(rtty_transmitter_config){.columns = columns, .crlf = true});
}

/* The tape that the queue punches, with '<' for LTRS and '>' for FIGS. */
static const char *punch(void)
{
    static char tape[1024];
    size_t length = 0;
    bool figures = false;
    for (unsigned code = 0; keyboard_next(&keys, &code); length++) {
        tape[length] = baudot_character(keys.signal.code, code, figures);
        if (code == BAUDOT_LTRS || code == BAUDOT_FIGS) {
            figures = code == BAUDOT_FIGS;
            tape[length] = "<>"[figures];
        }
    }
    tape[length] = '\0';
    return tape;
}

static const struct {
    rtty_code table;
    unsigned columns;
    const char *text, *tape;
} texts[] = {
    {RTTY_CODE_US, 0, "599 04 al b", "<>599 >04 <AL B"},
    {RTTY_CODE_US, 0, "1\r\n2\tx", "<>1\r\n>2 <X"},
    {RTTY_CODE_US, 0, "A+B=C 50% @ é ß “x”", "<A PLUS B EQUALS C >50 <PERCENT AT E SS >\"<X>\""},
    {RTTY_CODE_ITA2, 0, "A+B=C $“x”", "<A>+<B>=<C DOLLAR X"},
    {RTTY_CODE_US, 0, "14.080+5 9%.", "<>14.080 <PLUS >5 >9 <PERCENT>."},
    {RTTY_CODE_US, 0, "*1**2*.3* Ж4*\n", "<>1 >2 >.3 >4\r\n"},
    {RTTY_CODE_US, 0, "1½2 3° C", "<>1 >1/2 >2 >3 <DEG C"},
    {RTTY_CODE_US, 0, "A \xC4\xE0 \xFF B", "<A   B"},
    {RTTY_CODE_US, 0, "\033[1;32mA\033[0mB\033C", "<AB C"},
    {RTTY_CODE_TDD, 0, "-+\b", "<>-+\b"},
    {RTTY_CODE_US, 10, "AAAA BBBBB CC DDDDDDDD E", "<AAAA BBBBB\r\nCC\r\nDDDDDDDD E"},
    {RTTY_CODE_US, 10, "A BBBBBBBBBBBB", "<A BBBBBBBB\r\nBBBB"},
    {RTTY_CODE_US, 10, "AAAAAAAAAA\nB", "<AAAAAAAAAA\r\nB"},
};

START_TEST(text_is_typed_so_that_any_printer_copies_it)
{
    set_up(texts[_i].table, texts[_i].columns);
    keyboard_write(&keys, texts[_i].text, strlen(texts[_i].text));
    keyboard_end_text(&keys);
    ck_assert_str_eq(punch(), texts[_i].tape);
}
END_TEST

static const struct {
    rtty_code table;
    const char *text, *sent;
} ascii_texts[] = {
    {RTTY_CODE_ASCII7, "café+1Ж2", "cafe+1 2"},
    {RTTY_CODE_ASCII8, "café+1Ж2", "café+1Ж2"},
    {RTTY_CODE_ASCII8, "caf\xE9 1\xC2\x9B!", "café 1 !"},
    {RTTY_CODE_ASCII8, "éééé ééééé ЖЖЖЖЖЖЖЖЖЖЖ", "éééé ééééé\r\nЖЖЖЖЖЖЖЖЖЖЖ"},
    {RTTY_CODE_ASCII7, "$$N0CALL,1,12:00*3F2A B\nC", "$$N0CALL,1,12:00*3F2A\r\nB\r\nC"},
};

START_TEST(eight_bits_carry_utf8_and_ascii_wraps_only_at_spaces)
{
    set_up(ascii_texts[_i].table, 10);
    keyboard_write(&keys, ascii_texts[_i].text, strlen(ascii_texts[_i].text));
    keyboard_end_text(&keys);
    char sent[64] = "";
    size_t length = 0;
    for (unsigned code = 0; keyboard_next(&keys, &code);)
        sent[length++] = (char)code;
    ck_assert_str_eq(sent, ascii_texts[_i].sent);
}
END_TEST

START_TEST(a_text_telephone_restates_its_shift_every_72_characters)
{
    set_up(RTTY_CODE_TDD, 0);
    for (int i = 0; i < 80; i++)
        keyboard_write(&keys, "A", 1);
    const char *tape = punch();
    ck_assert_int_eq(strrchr(tape, '<') - tape, 73);
}
END_TEST

START_TEST(figures_are_restated_after_a_diddle)
{
    unsigned code = 0;
    set_up(RTTY_CODE_US, 0);
    keyboard_write(&keys, "1", 1);
    punch();
    ck_assert(keyboard_diddle(&keys, &code));
    keyboard_write(&keys, "2", 1);
    ck_assert_str_eq(punch(), ">2");
}
END_TEST

START_TEST(a_diddle_never_unshifts_codes_that_are_passed_on)
{
    unsigned code = 0;
    set_up(RTTY_CODE_US, 0);
    keyboard_write_code(&keys, BAUDOT_FIGS);
    ck_assert_str_eq(punch(), ">");
    ck_assert(!keyboard_diddle(&keys, &code));
    keyboard_write_code(&keys, BAUDOT_LTRS);
    punch();
    ck_assert(keyboard_diddle(&keys, &code));
}
END_TEST

START_TEST(a_full_queue_takes_no_more)
{
    static char text[2 * KEYBOARD_QUEUE];
    memset(text, 0xBD, sizeof text); /* one half, which is spelt with four characters */
    set_up(RTTY_CODE_US, 0);
    ck_assert_uint_lt(keyboard_write(&keys, text, sizeof text), sizeof text);
    ck_assert(!keyboard_write_code(&keys, 0));
    keyboard_end_text(&keys);
    ck_assert_uint_le(keys.count, KEYBOARD_QUEUE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_is_typed_so_that_any_printer_copies_it, 0, COUNT_OF(texts));
    tcase_add_loop_test(tests, eight_bits_carry_utf8_and_ascii_wraps_only_at_spaces, 0,
                        COUNT_OF(ascii_texts));
    tcase_add_test(tests, a_text_telephone_restates_its_shift_every_72_characters);
    tcase_add_test(tests, figures_are_restated_after_a_diddle);
    tcase_add_test(tests, a_diddle_never_unshifts_codes_that_are_passed_on);
    tcase_add_test(tests, a_full_queue_takes_no_more);
}
