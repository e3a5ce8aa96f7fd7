#include "base/numbers.h"
#include "support/suite.h"
#include "ui/term/key_filter.h"
#include "ui/term/keys.h"

#define ESC "\033"
#define PASTE(text) ESC "[200~" text ESC "[201~"
#define CTRL_C "\003"
#define CTRL_T "\024"

/* In these, * is F1, a comma is a moment with no key, and a full stop is five seconds with none. */
static const struct {
    const char *read, *acted_on;
} cases[] = {
    {"a" CTRL_T "*" ESC ",b", "a" CTRL_T "*" ESC "b"},
    {ESC ESC ",", ESC},
    {ESC "x," ESC CTRL_T "," ESC "*,y", "y"},
    {ESC CTRL_C, CTRL_C},
    {ESC "[1;3Pa" ESC "OPb" ESC ESC "[Ac", "abc"},
    {ESC "[.a", "a"},
    {ESC "[" ESC ",", ESC},
    {PASTE("1" CTRL_T "2\n*3\177" CTRL_C) CTRL_T, "1 2\n 3  " CTRL_T},
    {PASTE(ESC "[31mred" ESC) ",", "red "},
    {ESC "[2,00~," CTRL_T "," ESC "[20,1~" CTRL_T, " " CTRL_T},
    {ESC "[200;1~" CTRL_T ESC "[4294967496~" CTRL_T, CTRL_T CTRL_T},
    {ESC "[200~a" ESC "," CTRL_T "." CTRL_T, "a" ESC " " CTRL_T},
};

START_TEST(only_the_operators_keys_act)
{
    key_filter filter = {0};
    char acted_on[32] = "";
    size_t count = 0;
    double now_s = 100;
    for (const char *c = cases[_i].read; *c; c++) {
        now_s += *c == '.' ? 5 : *c == ',' ? 0.05 : 0;
        const uint32_t read = *c == '.' || *c == ',' ? TERM_KEY_NONE
                              : *c == '*'            ? TERM_KEY_F1
                                                     : (uint32_t)*c;
        const uint32_t key = key_filter_pass(&filter, read, now_s);
        if (key != TERM_KEY_NONE && key != TERM_KEY_OTHER)
            acted_on[count++] = (char)(key == TERM_KEY_F1 ? '*' : key);
    }
    ck_assert_str_eq(acted_on, cases[_i].acted_on);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_the_operators_keys_act, 0, COUNT_OF(cases));
}
