#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "code/mtk2.h"
#include "code/printer.h"
#include "support/suite.h"

/* Keys as on a Latin keyboard; '<' is LTRS, '>' is FIGS, and '^' the shift to Russian. */
static const struct {
    const char *keys, *printed;
} tapes[] = {
    {"^ABCDEFGHIJKLMNOPQRSTUVWXYZ", "АБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗ"},
    {">JFHGQWZV", "ЮЭЩШ12+="},
    {"DE ^MIR <DE", "DE МИР DE"},
    {"^DOM >Q W^A", "ДОМ 1 2А"},
};

START_TEST(each_shift_has_its_own_characters)
{
    printer machine;
    printer_init(&machine, &(rtty_signal){.code = RTTY_CODE_MTK2, .usos = RTTY_USOS_OFF}, false);
    machine.obeys = _i % 2;
    char page[128] = "";
    for (const char *key = tapes[_i / 2].keys; *key; key++) {
        unsigned code = *key == '<' ? BAUDOT_LTRS : *key == '>' ? BAUDOT_FIGS : MTK2_RUS;
        baudot_case needed = CASE_EITHER;
        if (!strchr("<>^", *key))
            ck_assert(baudot_find(RTTY_CODE_ITA2, *key, &code, &needed));
        snprintf(page + strlen(page), sizeof page - strlen(page), "%s",
                 printer_print(&machine, code, 1).text);
    }
    ck_assert_str_eq(page, tapes[_i / 2].printed);
}
END_TEST

START_TEST(every_russian_letter_can_be_sent)
{
    static const uint_least16_t typed[] = u"абвгдеёжзийклмнопрстуфхцчшщъыьэюяЁЧЪ";
    static const uint_least16_t sent[] = u"АБВГДЕЕЖЗИЙКЛМНОПРСТУФХЦ4ШЩЬЫЬЭЮЯЕ4Ь";
    for (size_t i = 0; typed[i]; i++) {
        unsigned code = 0;
        baudot_case needed = CASE_EITHER;
        ck_assert(mtk2_find(typed[i], &code, &needed));
        ck_assert_uint_eq(mtk2_character(code, needed), sent[i]);
    }
}
END_TEST

START_TEST(what_the_code_lacks_is_not_found)
{
    unsigned code = 0;
    baudot_case needed = CASE_EITHER;
    ck_assert(!mtk2_find('\a', &code, &needed));
    ck_assert(!mtk2_find(u'Ї', &code, &needed));
}
END_TEST

/* These are + and = in ITA2, but far rarer signs in the American table. */
START_TEST(the_shift_tracker_weighs_its_figures_as_those_of_ita2)
{
    static const unsigned plus_equals[] = {0x11, 0x1E};
    shift_tracker mtk2, ita2;
    shift_init(&mtk2, RTTY_CODE_MTK2, false, false);
    shift_init(&ita2, RTTY_CODE_ITA2, false, false);
    ck_assert_double_eq(shift_odds_of_figures(&mtk2, plus_equals, COUNT_OF(plus_equals)),
                        shift_odds_of_figures(&ita2, plus_equals, COUNT_OF(plus_equals)));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_shift_has_its_own_characters, 0, 2 * COUNT_OF(tapes));
    tcase_add_test(tests, every_russian_letter_can_be_sent);
    tcase_add_test(tests, what_the_code_lacks_is_not_found);
    tcase_add_test(tests, the_shift_tracker_weighs_its_figures_as_those_of_ita2);
}
