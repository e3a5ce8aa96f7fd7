#include "rx/framing/classic/squelch.h"
#include "support/suite.h"

static squelch stage;
static int printed_count, losses;

static void count_frame(void *context, const frame *received)
{
    (void)context, (void)received;
    printed_count++;
}

static void count_loss(void *context)
{
    (void)context;
    losses++;
}

static void set_up(double setting)
{
    printed_count = losses = 0;
    squelch_init(&stage, setting, (frame_sink){count_frame, count_loss, NULL, NULL});
}

static void offer(int count, double contrast_db)
{
    while (count-- > 0)
        squelch_offer(&stage, &(frame){0}, (contrast){.on = pow(10, contrast_db / 10), .off = 1});
}

START_TEST(a_weak_signal_prints_from_its_first_character)
{
    set_up(1);
    offer(50, 5);
    offer(2, 10);
    ck_assert_int_eq(printed_count, 0);
    offer(4, 10);
    ck_assert_int_eq(printed_count, 6);
}
END_TEST

START_TEST(a_short_fade_is_bridged_and_the_noise_after_a_signal_is_dropped)
{
    set_up(1);
    offer(1, 25);
    ck_assert_int_eq(printed_count, 1);
    offer(1, 12);
    offer(2, 5);
    offer(1, 25);
    offer(50, 5);
    ck_assert_int_eq(printed_count, 5);
    ck_assert_int_eq(losses, 1);
}
END_TEST

START_TEST(the_setting_moves_the_threshold)
{
    set_up(0);
    offer(5, 0);
    ck_assert_int_eq(printed_count, 5);
    set_up(4);
    offer(50, 12);
    ck_assert_int_eq(printed_count, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_weak_signal_prints_from_its_first_character);
    tcase_add_test(tests, a_short_fade_is_bridged_and_the_noise_after_a_signal_is_dropped);
    tcase_add_test(tests, the_setting_moves_the_threshold);
}
