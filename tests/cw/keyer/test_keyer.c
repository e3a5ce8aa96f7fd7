/* At 10 wpm a unit is 120 ms, and the Ultimatic's pulses fall at 0, 240, 480 ms and so on. */
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "cw/keyer/script.h"
#include "rtty/morse.h"
#include "support/morse_station.h"
#include "support/suite.h"

#define ULTIMATIC .mode = RTTY_KEYER_ULTIMATIC
#define SQUEEZE .mode = RTTY_KEYER_ULTIMATIC_SQUEEZE
#define IAMBIC_A .mode = RTTY_KEYER_IAMBIC_A
#define IAMBIC_B .mode = RTTY_KEYER_IAMBIC_B
#define AUTOMATIC .mode = RTTY_KEYER_AUTOMATIC
#define SECONDARY .secondary_memories = true

static const struct {
    const char *name;
    rtty_keyer_config config; /* zero for 10 wpm and the defaults */
    const char *script;
    const char *marks;
} exercises[] = {
    {"the article: a 40 wpm N at 10 wpm",
     {ULTIMATIC},
     "10 dash,100 off,130 dot,160 off",
     "240-600 720-840"},
    {"a 50 wpm A before the dot shows",
     {ULTIMATIC},
     "10 dot,34 off,58 dash,130 off",
     "240-360 480-840"},
    {"R: another dot once the first has started",
     {ULTIMATIC},
     "10 dot,30 off,50 dash,90 off,250 dot,270 off",
     "240-360 480-840 960-1080"},
    {"K: hold the dash until it starts, then two flips",
     {ULTIMATIC},
     "10 dash,250 dot,270 dash,290 off",
     "240-600 720-840 960-1320"},
    {"C: a K, and a dot as soon as its first dot is heard",
     {ULTIMATIC},
     "10 dash,250 dot,270 dash,290 off,730 dot,750 off",
     "240-600 720-840 960-1320 1440-1560"},
    {"C: a K, and a dot late in its second dash",
     {ULTIMATIC},
     "10 dash,250 dot,270 dash,290 off,1300 dot,1315 off",
     "240-600 720-840 960-1320 1440-1560"},
    {"Y: dash, dot, and lie on the dashes",
     {ULTIMATIC},
     "10 dash,40 dot,70 dash,1500 off",
     "240-600 720-840 960-1320 1440-1800"},
    {"L: dot, dash, and lie on the dots",
     {ULTIMATIC},
     "10 dot,40 dash,70 dot,1250 off",
     "240-360 480-840 960-1080 1200-1320"},
    {"MICE from sloppy keying",
     {ULTIMATIC},
     "200 dash,900 off,1210 dot,1700 off,1930 dash,2200 off,2260 dot,2300 off,2330 dash,2500 "
     "off,2890 dot,2920 off,3610 dot,3650 off",
     "240-600 720-1080 1440-1560 1680-1800 2160-2520 2640-2760 2880-3240 3360-3480 3840-3960"},
    {"a letter space is one cycle, and a word space two",
     {ULTIMATIC},
     "0 dot,20 off,241 dot,260 off,961 dot,980 off",
     "0-120 480-600 1200-1320"},
    {"a closure on the pulse itself is in time", {ULTIMATIC}, "240 dot,250 off", "240-360"},
    {"a release on the pulse itself is in time", {ULTIMATIC}, "0 dot,480 off", "0-120 240-360"},
    {"a full memory holds only one", {ULTIMATIC}, "10 dot,30 off,50 dot,70 off", "240-360"},
    {"hold dash, tap dot within it",
     {ULTIMATIC},
     "0 dash,100 both,130 dash,800 off",
     "0-360 480-600 720-1080"},
    {"mark-to-space control",
     {ULTIMATIC, .weight_percent = 60},
     "0 dot,20 dash,40 off",
     "0-144 240-624"},
    {"the slowest speed of the article's circuit",
     {ULTIMATIC, .wpm = 4},
     "1 dash,20 off",
     "600-1500"},
    {"learning at 1 wpm: a 50 wpm A before the dot shows",
     {ULTIMATIC, .wpm = 1},
     "10 dot,34 off,58 dash,130 off",
     "2400-3600 4800-8400"},
    {"learning at 1 wpm: a Y, lying on the dashes",
     {ULTIMATIC, .wpm = 1},
     "10 dash,40 dot,70 dash,15000 off",
     "2400-6000 7200-8400 9600-13200 14400-18000"},
    {"two memories make an N of a C that is all keyed in advance",
     {ULTIMATIC},
     "10 dash,40 dot,70 dash,100 dot,130 off",
     "240-600 720-840"},
    {"the secondary memories store the whole C",
     {ULTIMATIC, SECONDARY},
     "10 dash,40 dot,70 dash,100 dot,130 off",
     "240-600 720-840 960-1320 1440-1560"},
    {"the secondary memories store an umlaut A",
     {ULTIMATIC, SECONDARY},
     "10 dot,40 dash,70 dot,100 dash,130 off",
     "240-360 480-840 960-1080 1200-1560"},
    {"the secondary memories store no third dot",
     {ULTIMATIC, SECONDARY},
     "10 dot,30 off,50 dot,70 off,90 dot,110 off",
     "240-360 480-600"},
    {"a squeeze fills no secondary memory",
     {IAMBIC_B, SECONDARY},
     "0 dash,50 both,900 off",
     "0-360 480-600 720-1080 1200-1320"},
    {"the fastest", {ULTIMATIC, .wpm = 75}, "1 dash,20 dot,30 off", "32-80 96-112"},

    {"starts on touch, and the last closed repeats",
     {SQUEEZE},
     "7 dash,100 both,800 dash,1000 off",
     "7-367 487-607 727-847 967-1327"},
    {"hold dash, tap dot within it",
     {SQUEEZE},
     "0 dash,100 both,130 dash,200 off",
     "0-360 480-600"},
    {"ratio", {SQUEEZE, .ratio = 4}, "0 dash,700 off", "0-480 600-1080"},
    {"swap", {SQUEEZE, .swap = true}, "0 dot,20 off", "0-360"},

    {"a squeeze alternates, and stops when let go",
     {IAMBIC_A},
     "0 dash,50 both,900 off",
     "0-360 480-600 720-1080"},
    {"a second tap does not break the alternation",
     {IAMBIC_A},
     "0 dash,50 both,80 dash,500 both,530 dash,900 off",
     "0-360 480-600 720-1080 1200-1320"},
    {"mode B sends one more",
     {IAMBIC_B},
     "0 dash,50 both,900 off",
     "0-360 480-600 720-1080 1200-1320"},
    {"mode B: the dot released 8 ms before the dash",
     {IAMBIC_B},
     "0 dash,50 both,900 dash,908 off",
     "0-360 480-600 720-1080 1200-1320"},
    {"mode B: the dash released 8 ms before the dot",
     {IAMBIC_B},
     "0 dash,50 both,900 dot,908 off",
     "0-360 480-600 720-1080 1200-1320"},
    {"mode B: both released 8 ms after an element starts",
     {IAMBIC_B},
     "0 dash,50 both,728 off",
     "0-360 480-600 720-1080 1200-1320"},
    {"mode B: a squeeze of only 8 ms", {IAMBIC_B}, "0 both,8 off", "0-120 240-600"},
    {"with no autospace a letter may come early",
     {IAMBIC_A},
     "0 dot,20 off,300 dash,320 off",
     "0-120 300-660"},
    {"autospace holds an early letter back",
     {IAMBIC_A, .autospace = true},
     "0 dot,20 off,300 dash,320 off",
     "0-120 480-840"},
    {"a bouncing contact is one tap",
     {IAMBIC_A},
     "0 dot,1 off,2 dot,100 off,101 dot,103 off",
     "0-120"},

    {"dots and dashes complete themselves",
     {AUTOMATIC},
     "0 dot,10 off,500 dash,1000 off",
     "0-120 500-860 980-1340"},
    {"the automatic keyer has no memory", {AUTOMATIC}, "0 dash,100 dot,130 off", "0-360"},
    {"the dash contact wins", {AUTOMATIC}, "0 both,500 off", "0-360 480-840"},
    {"a tap during autospace is kept",
     {AUTOMATIC, .autospace = true},
     "0 dot,20 off,300 dash,320 off",
     "0-120 480-840"},
    {"a bug's dots complete, and its dashes are by hand",
     {.mode = RTTY_KEYER_BUG},
     "0 dot,250 off,500 dash,777 off",
     "0-120 240-360 500-777"},
    {"a straight key, less its bounce",
     {.mode = RTTY_KEYER_STRAIGHT},
     "3 dot,4 off,5 dot,77 off,200 dash,1000 off",
     "3-77 200-1000"},
};

static key_log keyed;

static rtty_keyer *make_keyer(rtty_keyer_config config)
{
    config.size = sizeof config;
    config.wpm = config.wpm != 0 ? config.wpm : 10;
    config.weight_percent = config.weight_percent != 0 ? config.weight_percent : 50;
    config.ratio = config.ratio != 0 ? config.ratio : 3;
    config.debounce_ms = 5;
    config.on_key = log_key;
    config.context = &keyed;
    keyed.count = 0;
    return rtty_keyer_create(&config, NULL);
}

/* Commas separate the script's lines. Gives the marks in milliseconds, exact to a nanosecond. */
static const char *marks_of(rtty_keyer_config config, const char *script)
{
    rtty_keyer *keyer = make_keyer(config);
    script_parser parser = {0};
    for (size_t i = 0; i <= strlen(script); i++)
        if (script_parse(&parser, script[i] == ',' || !script[i] ? '\n' : (uint8_t)script[i],
                         NULL) == SCRIPT_STEP)
            rtty_keyer_set_paddles(keyer, parser.step.time_ns, parser.step.paddles);
    rtty_keyer_advance(keyer, 1000 * NS_PER_S);
    ck_assert(rtty_keyer_idle(keyer));
    rtty_keyer_destroy(keyer);

    static char marks[MAX_TEXT];
    size_t length = 0;
    marks[0] = marks[1] = '\0';
    for (size_t i = 0; i < keyed.count && length < sizeof marks; i++)
        length += (size_t)snprintf(marks + length, sizeof marks - length, "%c%.12g",
                                   i % 2 ? '-' : ' ', (double)keyed.at_ns[i] / NS_PER_MS);
    return marks + 1;
}

START_TEST(each_exercise_keys_its_marks)
{
    const char *marks = marks_of(exercises[_i].config, exercises[_i].script);
    ck_assert_msg(strcmp(marks, exercises[_i].marks) == 0, "%s: keyed %s", exercises[_i].name,
                  marks);
}
END_TEST

START_TEST(a_dot_held_for_one_and_a_half_units_is_one_dot)
{
    ck_assert_str_eq(marks_of((rtty_keyer_config){.mode = (rtty_keyer_mode)_i}, "0 dot,180 off"),
                     "0-120");
}
END_TEST

START_TEST(a_stuck_paddle_stops_after_128_elements_until_it_opens)
{
    const rtty_keyer_config config = {.mode = (rtty_keyer_mode)_i, .wpm = 60};
    marks_of(config, "0 dot");
    ck_assert_uint_eq(keyed.count / 2, 128);
    marks_of(config, "0 dot,60000 off,60100 dot,60130 off");
    ck_assert_uint_eq(keyed.count / 2, 129);
    marks_of(config, "0 dot,60000 both,60050 dot");
    ck_assert_uint_eq(keyed.count / 2, 129);
    if (_i != RTTY_KEYER_BUG) {
        marks_of(config, "0 both");
        ck_assert_uint_eq(keyed.count / 2, 128);
    }
}
END_TEST

START_TEST(any_stuck_contact_is_let_go_after_45_s_until_it_opens)
{
    const char *script = "0 dash,90000 off,91000 dash,91500 off";
    const rtty_keyer_config straight = {.mode = RTTY_KEYER_STRAIGHT},
                            bug = {.mode = RTTY_KEYER_BUG};
    ck_assert_str_eq(marks_of(straight, script), "0-45000 91000-91500");
    ck_assert_str_eq(marks_of(bug, script), "0-45000 91000-91500");
    ck_assert_str_eq(marks_of(straight, "0 dash,45000 dash,50000 both,50100 dash"),
                     "0-45000 50000-50100");
    marks_of((rtty_keyer_config){.mode = RTTY_KEYER_IAMBIC_A, .wpm = 5}, "0 dash");
    ck_assert_uint_eq(keyed.count / 2, 47); /* of 0.96 s each */
}
END_TEST

START_TEST(at_1_wpm_a_paddle_has_time_for_two_characters_but_a_hand_key_no_more_than_ever)
{
    const rtty_keyer_config longest_dashes = {SQUEEZE, .wpm = 1, .ratio = 5};
    marks_of(longest_dashes, "0 dash,71000 off");
    ck_assert_uint_eq(keyed.count / 2, 10);
    marks_of(longest_dashes, "0 dash");
    ck_assert_uint_eq(keyed.count / 2, 13); /* of 7.2 s each, in 90 s */
    const rtty_keyer_config bug = {.mode = RTTY_KEYER_BUG, .wpm = 1};
    ck_assert_str_eq(marks_of(bug, "0 dash"), "0-45000");
}
END_TEST

START_TEST(bad_settings_are_refused)
{
    ck_assert_ptr_null(make_keyer((rtty_keyer_config){.wpm = 0.9}));
    ck_assert_ptr_null(make_keyer((rtty_keyer_config){.wpm = 76}));
    ck_assert_ptr_null(make_keyer((rtty_keyer_config){.wpm = NAN}));
    ck_assert_ptr_null(make_keyer((rtty_keyer_config){ULTIMATIC, .ratio = 4}));
    ck_assert_ptr_null(make_keyer((rtty_keyer_config){.mode = RTTY_KEYER_STRAIGHT + 1}));
}
END_TEST

void add_tests(TCase *tests)
{
    const int timed_modes = RTTY_KEYER_BUG + 1;
    tcase_add_loop_test(tests, each_exercise_keys_its_marks, 0, COUNT_OF(exercises));
    tcase_add_loop_test(tests, a_dot_held_for_one_and_a_half_units_is_one_dot, 0, timed_modes);
    tcase_add_loop_test(tests, a_stuck_paddle_stops_after_128_elements_until_it_opens, 0,
                        timed_modes);
    tcase_add_test(tests, any_stuck_contact_is_let_go_after_45_s_until_it_opens);
    tcase_add_test(tests,
                   at_1_wpm_a_paddle_has_time_for_two_characters_but_a_hand_key_no_more_than_ever);
    tcase_add_test(tests, bad_settings_are_refused);
}
