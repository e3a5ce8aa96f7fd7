#include "rig/line_sampler.h"
#include "support/suite.h"

enum { R = 0x0A, Y = 0x15, LTRS = 0x1F, SAMPLES_PER_UNIT = 16 };

/* At 1 Bd, times are in units. */
static const line_framing framing = {.baud = 1, .bits = 5, .stop_units = 1.42};

static line_sampler sampler;
static double now, next_sample, deaf_from, deaf_until;
static unsigned codes[64], code_count, losses;

static void start(void)
{
    sampler = line_sampler_of(&framing, 0);
    now = next_sample = deaf_from = deaf_until = 0;
    code_count = losses = 0;
}

static void hold(bool mark, double units)
{
    now += units;
    while (next_sample < now) {
        const bool is_deaf = next_sample > deaf_from && next_sample < deaf_until;
        const sampler_result result =
            is_deaf ? SAMPLED_NOTHING : line_sampler_take(&sampler, next_sample, mark);
        losses += result == SAMPLED_LOSS;
        if (result == SAMPLED_CODE)
            codes[code_count++] = sampler.code;
        next_sample += 1.0 / SAMPLES_PER_UNIT;
    }
}

static void type(unsigned code, double unit)
{
    hold(false, unit);
    for (unsigned bit = 0; bit < framing.bits; bit++)
        hold(code >> bit & 1, unit);
    hold(true, framing.stop_units * unit);
}

START_TEST(every_code_is_read_from_a_machine_that_is_4_percent_off_speed)
{
    hold(true, 10);
    for (unsigned code = 0; code < 32; code++)
        type(code, _i ? 1.04 : 0.96);
    ck_assert_uint_eq(code_count, 32);
    for (unsigned code = 0; code < 32; code++)
        ck_assert_uint_eq(codes[code], code);
    ck_assert_uint_eq(losses, 0);
}
END_TEST

START_TEST(an_open_loop_and_its_bounce_give_no_character_and_one_report)
{
    hold(true, _i ? 10 : 0);
    hold(false, 100);
    for (int bounce = 0; bounce < 5; bounce++) {
        hold(true, 1.5);
        hold(false, 1);
    }
    hold(true, 10);
    ck_assert_uint_eq(code_count, 0);
    ck_assert_uint_eq(losses, 1);
    type(Y, 1);
    ck_assert_uint_eq(code_count, 1);
    ck_assert_uint_eq(codes[0], Y);
}
END_TEST

START_TEST(a_spike_is_no_start)
{
    hold(true, 10);
    hold(false, 0.3);
    hold(true, 10);
    ck_assert_uint_eq(code_count + losses, 0);
}
END_TEST

START_TEST(a_gap_in_the_sampling_may_lose_a_character_but_never_changes_one)
{
    for (int tenths = 1; tenths <= 30; tenths++) {
        start();
        hold(true, 10);
        deaf_from = now - 1 + _i * 0.25;
        deaf_until = deaf_from + tenths / 10.0;
        type(R, 1);
        hold(true, 10);
        type(LTRS, 1);
        ck_assert_uint_eq(code_count + losses, 2);
        ck_assert_uint_eq(codes[0], losses ? LTRS : R);
        ck_assert(losses == 0 || tenths > 3);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, NULL);
    tcase_add_loop_test(tests, every_code_is_read_from_a_machine_that_is_4_percent_off_speed, 0, 2);
    tcase_add_loop_test(tests, an_open_loop_and_its_bounce_give_no_character_and_one_report, 0, 2);
    tcase_add_test(tests, a_spike_is_no_start);
    tcase_add_loop_test(tests, a_gap_in_the_sampling_may_lose_a_character_but_never_changes_one, 0,
                        34);
}
