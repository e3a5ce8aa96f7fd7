/* The simulated senders key what they claim to. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/sitor.h"
#include "support/contacts.h"
#include "support/morse_station.h"
#include "support/sitor_station.h"
#include "support/suite.h"
#include "support/text_telephone.h"
#include "support/typist.h"

enum { RATE_HZ = 8000 };

static const float complex *sample_at(const radio_wave *wave, double time_s)
{
    return wave->samples + llround(time_s * RATE_HZ);
}

START_TEST(each_habit_sends_its_own_shifts)
{
    enum { A = 3, ONE = 23, SP = BAUDOT_SPACE, FIGS = BAUDOT_FIGS, LTRS = BAUDOT_LTRS };
    static const struct {
        size_t count;
        unsigned codes[10];
    } expected[] = {[SENDER_RESTATES] = {9, {A, FIGS, ONE, SP, FIGS, ONE, SP, LTRS, A}},
                    [SENDER_UNSHIFTS] = {8, {A, FIGS, ONE, SP, FIGS, ONE, SP, A}},
                    [SENDER_STAYS] = {8, {A, FIGS, ONE, SP, ONE, SP, LTRS, A}}};
    unsigned codes[12];
    const size_t count = typist_codes(RTTY_CODE_US, (shift_habit)_i, "A1 1 A", codes);
    ck_assert_uint_eq(count, expected[_i].count);
    ck_assert_mem_eq(codes, expected[_i].codes, count * sizeof *codes);
}
END_TEST

START_TEST(overs_take_turns_at_their_stated_times_tones_and_levels)
{
    const band_conditions band = {.snr_db = {0, 20}, .offset_hz = 30, .gap_s = {0.1, 1}};
    dice rng = {1};
    contacts *run = contacts_make(&band, 1500, RATE_HZ, 300, &rng);
    ck_assert_uint_ge(strlen(run->text), 300);
    double widest_hz = 0;
    for (size_t i = 0; i < run->over_count; i++) {
        const over *each = &run->overs[i];
        const double lead_s = each->start_s + 0.05;
        const double mark_hz = each->station.signal.mark_hz;
        ck_assert(each->running == (i % 2 == 0));
        ck_assert_ptr_nonnull(strstr(run->text, each->text));
        ck_assert_double_eq_tol(hf_frequency_hz(&run->wave, lead_s), mark_hz, 0.1);
        ck_assert_double_eq_tol(2 * power_to_db(cabsf(*sample_at(&run->wave, lead_s))),
                                each->snr_db - CONTACTS_HEADROOM_DB, 0.01);
        ck_assert_float_eq(cabsf(*sample_at(&run->wave, each->start_s - 0.05)), 0);
        if (i > 0)
            ck_assert_double_eq_tol(each->start_s - each[-1].end_s, 0.55, 0.451);
        widest_hz = fmax(widest_hz, fabs(mark_hz - 1500));
    }
    ck_assert_double_eq_tol(widest_hz, 20, 10);
    contacts_free(run);
}
END_TEST

START_TEST(short_overs_fade_apart_about_a_mean_power_of_one)
{
    enum { OVERS = 400 };
    dice rng = {2};
    test_station station = test_station_preset("ham");
    station.lead_s = station.tail_s = 0.01;
    double power = 0;
    double faded = 0;
    for (int i = 0; i < OVERS; i++) {
        radio_wave wave = test_station_send(&station, "", &rng);
        hf_fade_by_chance(&wave, 0.001, 0.5, &rng);
        const double own = pow(cabsf(*sample_at(&wave, 0.01)), 2);
        power += own / OVERS;
        faded += (own < 0.1) / (double)OVERS;
        free(wave.samples);
    }
    ck_assert_double_eq_tol(power, 1, 0.15);
    ck_assert_double_eq_tol(faded, 1 - exp(-0.1), 0.04);
}
END_TEST

START_TEST(a_text_telephone_sends_a_burst_for_each_key)
{
    const text_telephone phone = {.lead_s = _i * 0.15, .silence_s = 0.3};
    dice rng = {3};
    radio_wave wave = text_telephone_send(&phone, "GA 12", &rng);
    int bursts = 0;
    for (size_t i = 1; i < wave.count; i++) {
        if (wave.samples[i - 1] != 0 || wave.samples[i] == 0)
            continue;
        bursts++;
        ck_assert_double_eq_tol(hf_frequency_hz(&wave, (double)i / RATE_HZ), _i ? 1400 : 1800, 1);
    }
    ck_assert_int_eq(bursts, 5);
    free(wave.samples);
}
END_TEST

START_TEST(sitor_has_four_high_units_in_seven_and_repeats_itself)
{
    enum { PLACES = 40, PHASING_PLACES = 10 };
    const sitor_station station = {
        .mark_hz = 1170, .space_hz = 1000, .baud = 100, .phasing_s = 0.69};
    radio_wave wave = sitor_send(&station, "THE QUICK BROWN FOX");
    unsigned codes[PLACES] = {0};
    for (unsigned unit = 0; unit < PLACES * SLOT_UNITS; unit++)
        codes[unit / SLOT_UNITS] |= (unsigned)(hf_frequency_hz(&wave, (unit + 0.5) / 100) > 1085)
                                    << unit % SLOT_UNITS;
    for (int n = 0; n < PLACES; n++) {
        ck_assert_int_eq(__builtin_popcount(codes[n]), 4);
        if (n < PHASING_PLACES)
            ck_assert_uint_eq(codes[n], n % 2 ? 0x0F : 0x66);
        else if (n % 2 == 0 && n + 5 < PLACES && codes[n] != 0x66)
            ck_assert_uint_eq(codes[n], codes[n + 5]);
    }
    free(wave.samples);
}
END_TEST

START_TEST(morse_traffic_fills_its_time_with_the_key_down_for_about_half)
{
    dice rng = {5};
    radio_wave wave = morse_traffic(&(test_fist){.wpm = 30}, 800, 20, &rng);
    double down = 0;
    for (size_t i = 0; i < wave.count; i++)
        down += cabsf(wave.samples[i]) / (double)wave.count;
    ck_assert_double_ge(hf_seconds(&wave), 20);
    ck_assert_double_eq_tol(down, 0.5, 0.1);
    free(wave.samples);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_habit_sends_its_own_shifts, 0, 3);
    tcase_add_test(tests, overs_take_turns_at_their_stated_times_tones_and_levels);
    tcase_add_test(tests, short_overs_fade_apart_about_a_mean_power_of_one);
    tcase_add_loop_test(tests, a_text_telephone_sends_a_burst_for_each_key, 0, 2);
    tcase_add_test(tests, sitor_has_four_high_units_in_seven_and_repeats_itself);
    tcase_add_test(tests, morse_traffic_fills_its_time_with_the_key_down_for_about_half);
}
