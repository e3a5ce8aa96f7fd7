#include <math.h>
#include <string.h>

#include "station/outbox.h"
#include "support/suite.h"

static outbox box;
static rtty_transmitter *transmitter;

static void set_up(void)
{
    const rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = 8000;
    config.lead_s = 0;
    transmitter = rtty_transmitter_create(&signal, &config, NULL);
    memset(&box, 0, sizeof box);
    box.columns = 20;
}

static void tear_down(void)
{
    rtty_transmitter_destroy(transmitter);
}

static bool press(uint32_t character)
{
    return outbox_type(&box, character, rtty_transmitter_signal(transmitter), NULL);
}

static void type(const char *text)
{
    while (*text)
        ck_assert(press((unsigned char)*text++));
}

static const char *shown(void)
{
    static char text[TEXT_CELLS + 1];
    for (size_t i = 0; i < box.text.count; i++)
        text[i] =
            (char)(box.text.cells[i].character == OUTBOX_RECEIVE ? '<'
                                                                 : box.text.cells[i].character);
    text[box.text.count] = '\0';
    return text;
}

/*
 * Runs the transmitter for at most `seconds`, with its audio due at time 100. False on reaching a
 * receive marker.
 */
static bool transmit(double seconds)
{
    float samples[160];
    for (long step = 0; step < lround(seconds * 50); step++) {
        if (!outbox_feed(&box, transmitter))
            return false;
        rtty_transmitter_pull(transmitter, samples, 160);
        outbox_note_pulled(&box, transmitter, 100);
    }
    return true;
}

START_TEST(it_holds_what_will_really_be_sent)
{
    type("caf\xE9 \xDF");
    ck_assert(!press(0x263A));
    ck_assert_str_eq(shown(), "CAFE SS");
}
END_TEST

START_TEST(what_the_code_lacks_never_joins_its_neighbours)
{
    type("1+2");
    ck_assert(!press('*'));
    type("3");
    ck_assert_str_eq(shown(), "1 PLUS 2 3");
}
END_TEST

START_TEST(eight_bits_carry_any_character)
{
    rtty_signal signal = *rtty_transmitter_signal(transmitter);
    signal.code = RTTY_CODE_ASCII8;
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = 8000;
    rtty_transmitter_destroy(transmitter);
    transmitter = rtty_transmitter_create(&signal, &config, NULL);
    ck_assert(press(u'é') && press(u'Ж') && press(u'«'));
    ck_assert(transmit(3));
    ck_assert_uint_eq(rtty_transmitter_bytes_sent(transmitter), 5);
    ck_assert_uint_eq(outbox_next_sent(&box, 100), u'é');
    ck_assert_uint_eq(outbox_next_sent(&box, 100), u'Ж');
    ck_assert_uint_eq(outbox_next_sent(&box, 100), '"');
}
END_TEST

START_TEST(lines_end_between_words)
{
    type("ONE TWO THREE FOUR INCOMPREHENSIBILITY AAAAAAAAAAAAAAAAAAAAAA");
    ck_assert_str_eq(shown(), "ONE TWO THREE\nFOUR\nINCOMPREHENSIBILITY\nAAAAAAAAAAAAAAAAAAAA\nAA");
    ck_assert(!outbox_near_line_end(&box));
    type("AAAAAAAA");
    ck_assert(outbox_near_line_end(&box));
}
END_TEST

START_TEST(ascii_is_never_broken_within_a_word)
{
    const rtty_signal ascii = {.size = sizeof ascii, .code = RTTY_CODE_ASCII8};
    for (const char *each = "$$BALLOON,1,12:00:00,51.1,-1.1*AB12 NEXT"; *each; each++)
        ck_assert(outbox_type(&box, (unsigned char)*each, &ascii, NULL));
    ck_assert_str_eq(shown(), "$$BALLOON,1,12:00:00,51.1,-1.1*AB12\nNEXT");
}
END_TEST

START_TEST(a_character_is_marked_only_when_it_has_been_heard)
{
    type("ABCDEF");
    ck_assert(transmit(0.6)); /* LTRS and two letters, and part of a third */
    ck_assert_int_eq(outbox_next_sent(&box, 99), 0);
    ck_assert_int_eq(outbox_next_sent(&box, 100), 'A');
    ck_assert_int_eq(outbox_next_sent(&box, 100), 'B');
    ck_assert_int_eq(outbox_next_sent(&box, 100), 0);
    ck_assert_int_eq(box.text.cells[1].style, STYLE_SENT);
    ck_assert_int_eq(box.text.cells[2].style, STYLE_PLAIN);
}
END_TEST

START_TEST(only_what_is_waiting_can_be_erased)
{
    type("ABCDEF GH I");
    ck_assert(transmit(0.6));
    outbox_erase(&box, ERASE_CHARACTER);
    outbox_erase(&box, ERASE_WORD);
    ck_assert_str_eq(shown(), "ABCDEF ");
    outbox_erase(&box, ERASE_ALL);
    outbox_erase(&box, ERASE_CHARACTER);
    ck_assert_str_eq(shown(), "ABCD");
}
END_TEST

START_TEST(text_after_the_receive_marker_waits_for_the_next_over)
{
    type("K");
    outbox_mark_receive(&box);
    type("NEXT");
    ck_assert_str_eq(shown(), "K\n<NEXT");
    ck_assert_uint_eq(outbox_column(&box), 4);
    ck_assert(!transmit(5));
    ck_assert_uint_eq(box.handed, 2);
    ck_assert(!outbox_will_receive(&box));
}
END_TEST

START_TEST(a_full_buffer_refuses_and_loses_nothing)
{
    box.columns = 0;
    type("B");
    while (press('A'))
        continue;
    ck_assert_uint_gt(box.text.count, TEXT_CELLS - 20);
    ck_assert_int_eq(shown()[0], 'B');
    ck_assert(transmit(1));
    while (outbox_next_sent(&box, 100))
        continue;
    ck_assert(press('C'));
}
END_TEST

START_TEST(a_pane_shows_its_last_rows_at_any_width)
{
    pane_add_utf8(&box.text, "abc\ndefghij\nk", STYLE_PLAIN);
    ck_assert_uint_eq(pane_rows_back(&box.text, 1, 80), 12);
    ck_assert_uint_eq(pane_rows_back(&box.text, 2, 80), 4);
    ck_assert_uint_eq(pane_rows_back(&box.text, 2, 5), 9);
    ck_assert_uint_eq(pane_rows_back(&box.text, 9, 5), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, it_holds_what_will_really_be_sent);
    tcase_add_test(tests, what_the_code_lacks_never_joins_its_neighbours);
    tcase_add_test(tests, eight_bits_carry_any_character);
    tcase_add_test(tests, lines_end_between_words);
    tcase_add_test(tests, ascii_is_never_broken_within_a_word);
    tcase_add_test(tests, a_character_is_marked_only_when_it_has_been_heard);
    tcase_add_test(tests, only_what_is_waiting_can_be_erased);
    tcase_add_test(tests, text_after_the_receive_marker_waits_for_the_next_over);
    tcase_add_test(tests, a_full_buffer_refuses_and_loses_nothing);
    tcase_add_test(tests, a_pane_shows_its_last_rows_at_any_width);
}
