#include <math.h>

#include "code/morse.h"
#include "support/suite.h"

/* Checks the table against Morse's binary tree, in which a dot goes left and a dash right. */
START_TEST(the_letters_and_figures_fill_the_tree)
{
    static const char tree[] = "ETIANMSURWDKGOHVF L PJBXCYZQ  54 3   2& +    16=/   ( 7   8 90";
    for (unsigned place = 2; tree[place - 2]; place++) {
        char pattern[8] = "";
        const unsigned length = (unsigned)ilogb(place);
        for (unsigned bit = 0; bit < length; bit++)
            pattern[bit] = place >> (length - 1 - bit) & 1 ? '-' : '.';
        if (tree[place - 2] != ' ')
            ck_assert_str_eq(morse_pattern(tree[place - 2]), pattern);
    }
}
END_TEST

START_TEST(every_character_prints_as_itself)
{
    unsigned count = 0;
    for (int character = 1; character < 'a'; character++) {
        const char *pattern = morse_pattern((char)character);
        if (pattern) {
            ck_assert_str_eq(morse_text(pattern), ((char[]){(char)character, '\0'}));
            count++;
        }
    }
    ck_assert_uint_eq(count, 26 + 10 + 18);
}
END_TEST

START_TEST(case_prosigns_and_unknown_patterns)
{
    ck_assert_str_eq(morse_pattern('q'), "--.-");
    ck_assert_str_eq(morse_pattern(u'é'), "..-..");
    ck_assert_str_eq(morse_pattern(u'Ä'), ".-.-");
    ck_assert_str_eq(morse_pattern(u'ö'), "---.");
    ck_assert_str_eq(morse_pattern(u'ü'), "..--");
    ck_assert_str_eq(morse_text("--.--"), "Ñ");
    ck_assert_ptr_null(morse_pattern('<'));
    ck_assert_ptr_null(morse_pattern('\0'));
    ck_assert_str_eq(morse_text("...-.-"), "<SK>");
    ck_assert_str_eq(morse_text("------"), "*");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_letters_and_figures_fill_the_tree);
    tcase_add_test(tests, every_character_prints_as_itself);
    tcase_add_test(tests, case_prosigns_and_unknown_patterns);
}
