#include <string.h>

#include "base/numbers.h"
#include "net/cwdaemon.h"
#include "support/dice.h"
#include "support/suite.h"

static cwdaemon server;
static const cwdaemon_peer peer = {.length = 7};

static void start(void)
{
    memset(&server, 0, sizeof server);
    server.settings = server.defaults = (cwdaemon_settings){MORSE_STYLE_DEFAULTS, 700, 1, 0};
}

/* With its terminator, as Tlf sends it. */
static cwdaemon_result take(const char *packet)
{
    return cwdaemon_take(&server, packet, strlen(packet) + 1, &peer);
}

START_TEST(text_keeps_the_speed_of_its_time)
{
    take("a++b--");
    take("\033230");
    take("~<\r\n");
    const cwdaemon_item *item = cwdaemon_next_item(&server);
    ck_assert(item->value == 'a' && item->settings.style.wpm == 20 && !item->extra_units);
    item = cwdaemon_next_item(&server);
    ck_assert(item->value == 'b' && item->settings.style.wpm == 24);
    item = cwdaemon_next_item(&server);
    ck_assert(item->kind == CWDAEMON_PROSIGN && item->settings.style.wpm == 30 &&
              item->extra_units == 2);
    ck_assert_str_eq(item->letters, "SK");
    ck_assert_ptr_null(cwdaemon_next_item(&server));
}
END_TEST

START_TEST(settings_are_taken_and_reset)
{
    const char *const packets[] = {"\0333800", "\0337-50", "\033g25",
                                   "\033d30",  "\033c2",   "\033a1"};
    for (size_t i = 0; i < COUNT_OF(packets); i++)
        ck_assert_int_eq(take(packets[i]), CWDAEMON_TAKEN);
    const cwdaemon_item *tune = cwdaemon_next_item(&server);
    ck_assert(tune->kind == CWDAEMON_TUNE && tune->value == 2 && tune->settings.pitch_hz == 800);
    ck_assert(tune->settings.style.weight_percent == 20 && tune->settings.volume == 0.25);
    ck_assert_double_eq(tune->settings.lead_s, 0.03);
    ck_assert_int_eq(take("\0330"), CWDAEMON_ABORT);
    ck_assert_double_eq(server.settings.pitch_hz, 700);
    ck_assert_ptr_null(cwdaemon_next_item(&server));
    ck_assert_int_eq(take("\0335"), CWDAEMON_EXIT);
}
END_TEST

START_TEST(a_client_may_lengthen_the_lead_but_not_shorten_it)
{
    server.settings.lead_s = server.defaults.lead_s = 0.02;
    take("\033d40");
    ck_assert_double_eq(server.settings.lead_s, 0.04);
    take("\033d0");
    ck_assert_double_eq(server.settings.lead_s, 0.02);
}
END_TEST

START_TEST(a_tune_replaces_one_that_is_waiting)
{
    take("\033c10");
    take("E");
    take("\033c3");
    const cwdaemon_item *tune = cwdaemon_next_item(&server);
    ck_assert(tune->kind == CWDAEMON_TUNE && tune->value == 3);
    ck_assert_int_eq(cwdaemon_next_item(&server)->kind, CWDAEMON_CHARACTER);
    ck_assert_ptr_null(cwdaemon_next_item(&server));
}
END_TEST

START_TEST(a_reply_follows_only_the_next_text)
{
    take("\033htag");
    take("E");
    take("T");
    take("I^");
    const cwdaemon_item_kind kinds[] = {CWDAEMON_CHARACTER, CWDAEMON_REPLY, CWDAEMON_CHARACTER,
                                        CWDAEMON_CHARACTER, CWDAEMON_REPLY};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        ck_assert_int_eq(cwdaemon_next_item(&server)->kind, kinds[i]);
    const cwdaemon_reply *reply = cwdaemon_next_reply(&server);
    ck_assert_str_eq(reply->text, "htag\r\n");
    ck_assert_uint_eq(reply->peer.length, peer.length);
    ck_assert_str_eq(cwdaemon_next_reply(&server)->text, "I\r\n");
    ck_assert_ptr_null(cwdaemon_next_reply(&server));
}
END_TEST

START_TEST(a_malformed_packet_changes_nothing)
{
    const char *const packets[] = {"",           "\033",     "\0332",    "\03320",  "\0332999",
                                   "\033220x",   "\0332nan", "\03335",   "\033751", "\033a2",
                                   "\033c11",    "\033c-1",  "\033g101", "\033z1",  "\03355",
                                   "\0338ttyS0", "CQ\001",   "CQ\xFF",   "CQ\xC3"};
    static cwdaemon before;
    memcpy(&before, &server, sizeof server);
    for (size_t i = 0; i < COUNT_OF(packets); i++)
        ck_assert_msg(take(packets[i]) == CWDAEMON_IGNORED, "packet %zu was taken", i);
    ck_assert_int_eq(take("\033299999999999999999999999"), CWDAEMON_IGNORED);
    char huge[CWDAEMON_MAX_PACKET + 1];
    memset(huge, 'E', sizeof huge);
    ck_assert_int_eq(cwdaemon_take(&server, huge, sizeof huge, &peer), CWDAEMON_IGNORED);
    ck_assert_mem_eq(&before, &server, sizeof server);
}
END_TEST

START_TEST(a_flood_is_bounded_and_leaves_only_legal_settings)
{
    static const char alphabet[] = "\033237acdgh19+-+-~^<E ";
    dice rng = {1};
    unsigned refused = 0;
    for (int i = 0; i < 20000; i++) {
        char packet[8];
        for (size_t k = 0; k < sizeof packet; k++)
            packet[k] = alphabet[dice_below(&rng, sizeof alphabet)];
        refused +=
            cwdaemon_take(&server, packet, dice_below(&rng, sizeof packet), &peer) == CWDAEMON_FULL;
    }
    ck_assert_uint_gt(refused, 0);
    ck_assert(server.items_put <= CWDAEMON_ITEMS && server.replies_put <= CWDAEMON_REPLIES);
    for (const cwdaemon_item *item; (item = cwdaemon_next_item(&server));)
        ck_assert(morse_timing_set(&(morse_timing){0}, &item->settings.style, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, NULL);
    tcase_add_test(tests, text_keeps_the_speed_of_its_time);
    tcase_add_test(tests, settings_are_taken_and_reset);
    tcase_add_test(tests, a_client_may_lengthen_the_lead_but_not_shorten_it);
    tcase_add_test(tests, a_tune_replaces_one_that_is_waiting);
    tcase_add_test(tests, a_reply_follows_only_the_next_text);
    tcase_add_test(tests, a_malformed_packet_changes_nothing);
    tcase_add_test(tests, a_flood_is_bounded_and_leaves_only_legal_settings);
}
