/* Cutting NAVTEX into messages, and choosing among them. */
#include <string.h>

#include "base/numbers.h"
#include "message/navtex_reader.h"
#include "support/suite.h"

#define LETTER(name) (1U << ((name) - 'A'))
#define CHARACTER_S 0.14

static navtex_receiver receiver;
static navtex_memory memory;
static navtex_reader reader;
static char shown[3 * NAVTEX_MOST_CHARACTERS];
static size_t shown_count, message_count;
static navtex_message last;
static double now_s;

static void on_character(void *context, unsigned station, navtex_character character)
{
    (void)context, (void)station;
    shown[shown_count++] = character.sign;
    shown[shown_count] = '\0';
}

static void on_message(void *context, unsigned station, const navtex_message *message)
{
    (void)context, (void)station;
    last = *message;
    message_count++;
}

static void start(navtex_letters stations, navtex_letters subjects, bool repeats)
{
    memory = (navtex_memory){0};
    receiver = (navtex_receiver){.choice = {stations, subjects, .repeats = repeats},
                                 .had = {.memory = &memory},
                                 .on_character = on_character,
                                 .on_message = on_message};
    reader = (navtex_reader){.owner = &receiver};
    shown_count = message_count = 0;
    now_s = *shown = 0;
}

static void hear(const char *text)
{
    for (; *text; text++) {
        navtex_reader_take(&reader, (navtex_character){*text, now_s, false});
        now_s += CHARACTER_S;
    }
}

static bool prints(const char *text)
{
    const size_t before = shown_count;
    hear(text);
    ck_assert(shown_count == before || strcmp(shown + before, text) == 0);
    return shown_count > before;
}

START_TEST(a_message_runs_from_its_header_to_its_end)
{
    start(NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, true);
    ck_assert(prints("ZZCZC KE07\nFO*\nNNNN\n"));
    ck_assert_uint_eq(message_count, 1);
    ck_assert_str_eq(last.text, "ZCZC KE07\nFO*\nNNNN");
    ck_assert(last.header.station == 'K' && last.header.subject == 'E' && last.complete);
    ck_assert_int_eq(last.header.number, 7);
    ck_assert_double_eq_tol(last.start_s, CHARACTER_S, 1e-9);
    ck_assert_double_eq_tol(last.error_share, 1.0 / 18, 1e-9);
}
END_TEST

static const struct {
    const char *text;
    bool printed;
} choices[] = {
    {"ZCZC KE07\nX\nNNNN\n\n", true}, {"ZCZC JE07\nX\nNNNN\n\n", false},
    {"ZCZC KC07\nX\nNNNN\n", false},  {"ZCZC KA07\nX\nNNNN\n", true},
    {"ZCZC KB07\nX\nNNNN\n", true},   {"ZCZC KD07\nX\nNNNN\n", true},
    {"ZCZC KL07\nX\nNNNN\n", true},   {"ZCZC JA07\nX\nNNNN\n", false},
    {"ZCZC JC00\nX\nNNNN\n", true},   {"ZCZC *E07\nX\nNNNN\n", true},
    {"ZCZC K*07\nX\nNNNN\n", true},   {"Z*ZC JE07\nX\nN*NN\n", false},
    {"Z**C JE07\nX\nNNNN\n", true},   {"THE END OF A WARNING\nNNNN\n", true},
};

START_TEST(only_what_is_surely_not_wanted_is_held_back)
{
    start(LETTER('K'), LETTER('E'), true);
    ck_assert_int_eq(prints(choices[_i].text), choices[_i].printed);
    ck_assert(prints("WHAT FOLLOWS\n"));
}
END_TEST

/* Hears a message in which one character is doubtful, and says whether it printed. */
static bool prints_with_doubt(const char *text, size_t doubtful_at)
{
    const size_t before = shown_count;
    for (size_t i = 0; text[i]; i++)
        navtex_reader_take(&reader, (navtex_character){text[i], now_s, i == doubtful_at});
    return shown_count > before;
}

START_TEST(a_doubtful_header_hides_neither_its_message_nor_another)
{
    enum { STATION_AT = 5, SUBJECT_AT, TENS_AT };
    start(LETTER('K'), LETTER('E'), false);
    ck_assert(prints_with_doubt("ZCZC JE07\nX\nNNNN\n", STATION_AT));
    ck_assert(last.header.station == 0 && last.header.subject == 'E');
    ck_assert_str_eq(last.text, "ZCZC JE07\nX\nNNNN");
    ck_assert(prints_with_doubt("ZCZC KC07\nX\nNNNN\n", SUBJECT_AT));
    ck_assert(prints_with_doubt("ZCZC KE17\nX\nNNNN\n", TENS_AT));
    ck_assert(prints("ZCZC KE17\nX\nNNNN\n"));
}
END_TEST

START_TEST(a_good_copy_is_not_printed_again_for_seventy_hours)
{
    static const char good[] = "ZCZC KE07\nWIND SOUTHWEST FIVE\nNNNN\n";
    static const char poor[] = "ZCZC KE07\nWIND SOUTHWEST FIV*\nNNNN\n";
    start(NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, false);
    ck_assert(prints(poor) && prints("ZCZC KE07\nWIND SOUTHWEST FIVE AND CUT OFF\n") &&
              prints(good));
    ck_assert(!prints(good) && prints("ZCZC KE08\nX\nNNNN\n") && prints("ZCZC JE07\nX\nNNNN\n"));
    ck_assert(prints("ZCZC KE00\nX\nNNNN\n") && prints("ZCZC KE00\nX\nNNNN\n"));
    now_s += 69.5 * 3600;
    ck_assert(!prints(good));
    now_s += 3600;
    ck_assert(prints(good));
    start(NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, true);
    ck_assert(prints(good) && prints(good));
}
END_TEST

START_TEST(a_fade_counts_as_errors_and_a_long_silence_ends_the_message)
{
    start(NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, true);
    hear("ZCZC KE07\nABCDEZ");
    navtex_reader_pause(&reader);
    ck_assert_str_eq(shown, "ZCZC KE07\nABCDEZ");
    now_s += 60 * CHARACTER_S;
    navtex_reader_resume(&reader, now_s);
    hear("FGHI");
    navtex_reader_wait(&reader, now_s + 50);
    ck_assert_uint_eq(message_count, 0);
    navtex_reader_wait(&reader, now_s + 70);
    ck_assert(message_count == 1 && !last.complete);
    ck_assert_double_eq_tol(last.error_share, 0.75, 1e-9);
}
END_TEST

START_TEST(a_star_marks_where_the_signal_was_away_unless_it_carried_straight_on)
{
    start(NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, false);
    hear("ZCZC KE07\n43-2");
    navtex_reader_pause(&reader);
    now_s += _i * CHARACTER_S / 2;
    navtex_reader_resume(&reader, now_s);
    hear("5N\nNNNN\n");
    ck_assert_str_eq(last.text, _i ? "ZCZC KE07\n43-2*5N\nNNNN" : "ZCZC KE07\n43-25N\nNNNN");
    ck_assert_int_eq(last.error_share > 0, _i > 0);
    ck_assert_int_eq(prints("ZCZC KE07\n43-27.05N\nNNNN\n"), _i > 0);
}
END_TEST

START_TEST(an_endless_message_is_cut_and_its_text_goes_on)
{
    start(NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, true);
    hear("ZCZC KE07");
    for (int i = 0; i < NAVTEX_MOST_CHARACTERS; i++)
        hear("AB");
    ck_assert(message_count == 1 && !last.complete);
    ck_assert_uint_eq(strlen(last.text), NAVTEX_MOST_CHARACTERS);
    ck_assert_uint_eq(shown_count, 9 + 2 * NAVTEX_MOST_CHARACTERS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_message_runs_from_its_header_to_its_end);
    tcase_add_loop_test(tests, only_what_is_surely_not_wanted_is_held_back, 0, COUNT_OF(choices));
    tcase_add_test(tests, a_doubtful_header_hides_neither_its_message_nor_another);
    tcase_add_test(tests, a_good_copy_is_not_printed_again_for_seventy_hours);
    tcase_add_test(tests, a_fade_counts_as_errors_and_a_long_silence_ends_the_message);
    tcase_add_loop_test(tests, a_star_marks_where_the_signal_was_away_unless_it_carried_straight_on,
                        0, 3);
    tcase_add_test(tests, an_endless_message_is_cut_and_its_text_goes_on);
}
