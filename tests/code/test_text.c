#include <string.h>

#include "base/numbers.h"
#include "code/latin.h"
#include "code/omissions.h"
#include "code/text.h"
#include "support/dice.h"
#include "support/suite.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t count;
    const char *text;
} forms[] = {
    {BYTES("\xEF\xBB\xBFq\xC3\xA9"), "qé"},
    {BYTES("\xFF\xFEq\0\xE9\0\r\0\n\0"), "qé\n"},
    {BYTES("\xFE\xFF\0q\0\xE9"), "qé"},
    {BYTES("q\0\xE9\0"), "qé"},
    {BYTES("\xE9\0q\0"), "éq"},
    {BYTES("\0q\0\xE9"), "qé"},
    {BYTES("\xFF\xFE\x3D\xD8\x00\xDE"), "\U0001F600"},
    {BYTES("\xFF\xFE\x3D\xD8q\0r"), "\uFFFDq\uFFFD"},
    {BYTES("\x93q\xE9\x94 \xE9"), "“qé” é"},
    {BYTES("\xFF"), "ÿ"},
    {BYTES("\xFEq"), "þq"},
    {BYTES("qe\xCC\x81"), "qé"},
    {BYTES("q\xC2\xA0r\ts\xA0t\xE2\x80\x8B"), "q r s t"},
    {BYTES("q\r\nr\rs\nt\r\r\nu\r\rv\r\n\r\nw\r\r"), "q\nr\ns\nt\nu\n\nv\n\nw\n\n"},
    {BYTES("\xE0 \xE9t\xE9 gr\xF6\xDF \xFE\xFD\xF0i"), "à été größ þýði"},
    {BYTES("q \xC4\xE0, \xFF"), "q \uFFFD\uFFFD, \uFFFD"},
    {BYTES("\xCF\xF0\xE8\xE2\xE5q"), "\uFFFD\uFFFD\uFFFD\uFFFD\uFFFDq"},
    {BYTES(""), ""},
};

START_TEST(text_reads_alike_however_it_was_saved)
{
    char text[64];
    ck_assert_uint_eq(text_to_utf8(forms[_i].bytes, forms[_i].count, text, sizeof text),
                      strlen(forms[_i].text));
    ck_assert_str_eq(text, forms[_i].text);
}
END_TEST

START_TEST(a_foreign_code_page_is_found_by_its_line)
{
    ck_assert_uint_eq(text_foreign_line(BYTES("q\r\n\xDF \xE8\xE4\xF3\r\nq")), 2);
    ck_assert_uint_eq(text_foreign_line(BYTES("\xC4\xE0")), 1);
    ck_assert_uint_eq(text_foreign_line(BYTES("\xE0 \xE9t\xE9 \xE0")), 0);
    ck_assert_uint_eq(text_foreign_line(BYTES("Привет \xE2\x80")), 0);
}
END_TEST

START_TEST(a_typed_character_is_not_held_back)
{
    text_decoder decoder = {0};
    ck_assert_uint_eq(text_decode(&decoder, 'K').count, 1);
    ck_assert_uint_eq(text_decode(&decoder, '\r').count, 1);
}
END_TEST

START_TEST(a_short_buffer_is_cut_between_characters)
{
    char text[3];
    ck_assert_uint_eq(text_to_utf8(BYTES("aéb"), text, sizeof text), 4);
    ck_assert_str_eq(text, "a");
}
END_TEST

START_TEST(three_times_the_input_is_always_room_enough)
{
    dice rng = {1};
    for (int round = 0; round < 2000; round++) {
        static const uint8_t awkward[] = {0,    '\r', 'a',  0x80, 0x9F, 0xD8,
                                          0xDC, 0xE2, 0xF0, 0xFE, 0xFF};
        uint8_t bytes[8];
        const size_t count = dice_below(&rng, sizeof bytes + 1);
        for (size_t i = 0; i < count; i++)
            bytes[i] = awkward[dice_below(&rng, sizeof awkward)];
        char text[3 * sizeof bytes + 1];
        ck_assert_uint_le(text_to_utf8(bytes, count, text, sizeof text), 3 * count);
    }
}
END_TEST

START_TEST(what_ascii_lacks_is_spelt_or_listed)
{
    latin_spelling ascii;
    ck_assert(latin_spell(u'É', &ascii));
    ck_assert_str_eq(ascii.text, "E");
    ck_assert(latin_spell(u'ß', &ascii));
    ck_assert_str_eq(ascii.text, "ss");
    ck_assert(latin_spell(0x0301, &ascii));
    ck_assert_str_eq(ascii.text, "");
    ck_assert(!latin_spell(u'Ж', &ascii));

    omissions list = {0};
    ck_assert_ptr_null(omissions_describe(&list));
    omissions_add(&list, u'Ж');
    omissions_add(&list, 0x1B);
    omissions_add(&list, u'Ж');
    ck_assert_str_eq(omissions_describe(&list),
                     "left out 3 characters that the code lacks: Ж U+001B");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_reads_alike_however_it_was_saved, 0, COUNT_OF(forms));
    tcase_add_test(tests, a_foreign_code_page_is_found_by_its_line);
    tcase_add_test(tests, a_typed_character_is_not_held_back);
    tcase_add_test(tests, a_short_buffer_is_cut_between_characters);
    tcase_add_test(tests, three_times_the_input_is_always_room_enough);
    tcase_add_test(tests, what_ascii_lacks_is_spelt_or_listed);
}
