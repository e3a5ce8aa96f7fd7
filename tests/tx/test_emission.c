/* The slots of a SITOR-B emission, read back from the framer's elements. */
#include <string.h>

#include "base/numbers.h"
#include "support/suite.h"
#include "tx/framer.h"

enum { MAX_SLOTS = 400 };
/* From ITU-R M.476, with its B (mark) as 1 and the first unit lowest. */
enum {
    ALPHA = 0x0F,
    RQ = 0x66,
    CR = 0x78,
    LF = 0x6C,
    LTRS = 0x5A,
    FIGS = 0x36,
    A = 0x47,
    Q = 0x2E
};

typedef struct {
    unsigned slots[MAX_SLOTS];
    size_t count;
} slot_list;

static rtty_transmitter *transmitter_with(double lead_s, double tail_s, const char *text)
{
    const rtty_signal signal = {.size = sizeof signal, .code = RTTY_CODE_SITOR_B};
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.lead_s = lead_s;
    config.tail_s = tail_s;
    rtty_transmitter *transmitter = rtty_transmitter_create(&signal, &config, NULL);
    ck_assert_ptr_nonnull(transmitter);
    rtty_transmitter_write(transmitter, text, strlen(text));
    return transmitter;
}

/* Takes slots until the list holds `count`, or the emission ends. */
static void take_slots(slot_list *list, rtty_transmitter *transmitter, size_t count)
{
    for (; list->count < count; list->count++) {
        for (unsigned unit = 0; unit < SLOT_UNITS; unit++) {
            line_element element;
            ck_assert(framer_next(transmitter_framer(transmitter), &element));
            ck_assert_double_eq(element.seconds, 0.01);
            ck_assert(!element.starts_character && !element.is_framed);
            if (element.state == LINE_OFF && unit == 0)
                return;
            list->slots[list->count] |= (unsigned)(element.state == LINE_MARK) << unit;
        }
    }
}

static slot_list emission_of(double lead_s, double tail_s, const char *text)
{
    slot_list list = {0};
    rtty_transmitter *transmitter = transmitter_with(lead_s, tail_s, text);
    rtty_transmitter_end(transmitter);
    take_slots(&list, transmitter, MAX_SLOTS);
    rtty_transmitter_destroy(transmitter);
    return list;
}

static size_t count_dx(const slot_list *list, unsigned pattern)
{
    size_t count = 0;
    for (size_t slot = 0; slot < list->count; slot += 2)
        count += list->slots[slot] == pattern;
    return count;
}

static void expect_repeats(const slot_list *list)
{
    for (size_t slot = 0; slot + 5 < list->count; slot += 2)
        ck_assert_uint_eq(list->slots[slot + 5],
                          list->slots[slot] == RQ ? ALPHA : list->slots[slot]);
}

START_TEST(the_code_is_every_pattern_of_four_in_seven_once)
{
    for (unsigned pattern = 0; pattern < 1U << SLOT_UNITS; pattern++) {
        int uses = 0;
        for (unsigned symbol = 0; symbol < SITOR_SYMBOLS; symbol++)
            uses += sitor_pattern(symbol) == pattern;
        ck_assert_int_eq(uses, __builtin_popcount(pattern) == 4);
    }
}
END_TEST

START_TEST(an_emission_is_phasing_a_line_end_the_text_and_two_seconds_of_alpha)
{
    static const unsigned text[] = {CR, LF, LTRS, A, FIGS, Q};
    const slot_list list = emission_of(RTTY_USUAL_TIME, RTTY_USUAL_TIME, "A1");
    ck_assert_uint_eq(list.count, 2 * (16 + COUNT_OF(text) + 15));
    for (size_t pair = 0; pair < list.count / 2; pair++)
        ck_assert_uint_eq(list.slots[2 * pair], pair < 16                    ? RQ
                                                : pair < 16 + COUNT_OF(text) ? text[pair - 16]
                                                                             : ALPHA);
    ck_assert_uint_eq(list.slots[1], ALPHA);
    expect_repeats(&list);
}
END_TEST

START_TEST(no_lead_or_tail_is_shorter_than_a_receiver_needs)
{
    slot_list list = emission_of(0, 0, "A");
    ck_assert_uint_eq(count_dx(&list, RQ), 16);
    ck_assert_uint_eq(count_dx(&list, ALPHA), 6);
    list = emission_of(10, 0, "A");
    ck_assert_uint_eq(count_dx(&list, RQ), 72);
}
END_TEST

START_TEST(five_seconds_of_phasing_part_one_message_from_the_next)
{
    static const struct {
        const char *text;
        size_t phasing;
    } cases[] = {{"A\nNNNN\nZCZC", 36}, {"A\nNNNN\n", 0}, {"A\n,,,,\nZCZC", 0}, {"NNN N\nA", 0}};
    const slot_list list = emission_of(0, 0, cases[_i].text);
    ck_assert_uint_eq(count_dx(&list, RQ), 16 + cases[_i].phasing);
    expect_repeats(&list);
}
END_TEST

START_TEST(it_idles_on_phasing_and_phases_again_when_an_end_is_taken_back)
{
    slot_list list = {0};
    rtty_transmitter *transmitter = transmitter_with(0, 0, "A");
    take_slots(&list, transmitter, 60);
    ck_assert_uint_eq(count_dx(&list, RQ), 30 - 4);
    rtty_transmitter_end(transmitter);
    take_slots(&list, transmitter, 64);
    rtty_transmitter_begin(transmitter);
    rtty_transmitter_write(transmitter, "Q", 1);
    rtty_transmitter_end(transmitter);
    take_slots(&list, transmitter, MAX_SLOTS);
    ck_assert_uint_eq(count_dx(&list, RQ), 30 - 4 + 16);
    ck_assert_uint_eq(list.slots[64 + 2 * 16], CR);
    ck_assert_uint_eq(count_dx(&list, Q), 1);
    expect_repeats(&list);
    rtty_transmitter_destroy(transmitter);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_code_is_every_pattern_of_four_in_seven_once);
    tcase_add_test(tests, an_emission_is_phasing_a_line_end_the_text_and_two_seconds_of_alpha);
    tcase_add_test(tests, no_lead_or_tail_is_shorter_than_a_receiver_needs);
    tcase_add_loop_test(tests, five_seconds_of_phasing_part_one_message_from_the_next, 0, 4);
    tcase_add_test(tests, it_idles_on_phasing_and_phases_again_when_an_end_is_taken_back);
}
