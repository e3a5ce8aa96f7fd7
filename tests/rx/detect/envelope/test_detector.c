/* The envelope detector alone: its bank, metric, rivals, search and squelch, with no channel. */
#include <stdlib.h>

#include "rx/detect/envelope/qrm.h"
#include "rx/detect/envelope/squelch.h"
#include "rx/modes.h"
#include "support/morse_station.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, CODES = 30, MAX_READ = 4 * CODES };
#define BAUD 45.45
#define START_S 1.0

static const double aimed_hz[TONES] = {[MARK_TONE] = 2125, [SPACE_TONE] = 2295};

static envelopes heard;
static frame_search search;
static envelope_character found[MAX_READ];
static size_t count, refusals;
static unsigned codes[CODES];
static test_station station;
static dice rng;

static void set_up(void)
{
    rng = (dice){1};
    station = test_station_preset("ham");
    for (size_t n = 0; n < CODES; n++)
        codes[n] = dice_below(&rng, 32);
    count = refusals = 0;
    ck_assert(envelopes_init(&heard, RATE_HZ, 1));
}

static void tear_down(void)
{
    envelopes_free(&heard);
}

static recording over_at(double snr_db, double seconds)
{
    radio_wave wave = test_station_send_codes(&station, codes, CODES, &rng);
    recording audio = hf_noise(RATE_HZ, seconds, snr_db, &rng);
    hf_add_wave(&audio, &wave, START_S, 0);
    return audio;
}

static void count_refusal(void *context, int64_t end, double surplus)
{
    (void)context, (void)end;
    ck_assert(surplus < 0);
    refusals++;
}

/* Frees the audio. */
static void detect(recording audio, double prior_cost)
{
    history side;
    ck_assert(history_init(&side, RATE_HZ, audio.count));
    history_append(&side, audio.samples, audio.count);
    envelopes_start(&heard, aimed_hz, BAUD, RTTY_TONES_BOTH, 0);
    envelopes_limit(&heard, -60, 60);
    frame_search_start(&search,
                       (frame_format){MARK_TONE, 5, true, true, mode_of(&station.signal)->keying});
    envelope_squelch squelch;
    envelope_squelch_start(&squelch, &heard, &search, 1, prior_cost);
    squelch.on_refusal = count_refusal;
    for (bool more = true; more;) {
        more = envelopes_advance(&heard, &side, side.end);
        frame_search_advance(&search, &heard.metric, &heard.rivals);
        pending_characters pending;
        while (envelope_squelch_review(&squelch, !more, &pending), pending.ready) {
            found[count++] = character_read(&heard, &search, pending.ends[0]);
            envelope_squelch_take(&squelch, &pending);
        }
    }
    history_free(&side);
    free(audio.samples);
}

static void expect_codes(void)
{
    ck_assert_uint_eq(count, CODES);
    for (size_t n = 0; n < CODES; n++)
        ck_assert_uint_eq(found[n].code, codes[n]);
}

START_TEST(each_character_has_its_code_its_time_and_its_place_on_the_clock)
{
    detect(over_at(5, 8), 0);
    expect_codes();
    for (size_t n = 0; n < CODES; n++) {
        const double sent_s = START_S + station.lead_s + 7.5 * (double)n / BAUD;
        ck_assert_double_eq_tol(found[n].start_s, sent_s, 0.25 / BAUD);
        ck_assert_int_eq(found[n].run, (int)n);
        ck_assert(found[n].arrives == (n == 0));
    }
    ck_assert_double_eq_tol(found[0].lead_units, station.lead_s * BAUD, 1.5);
    ck_assert_double_eq_tol(found[CODES - 1].period_s * BAUD, 7.5, 0.05);
}
END_TEST

START_TEST(a_sender_off_the_bank_s_tones_is_read_and_measured)
{
    const double off_hz = -50 + 25 * _i;
    station.signal.mark_hz += off_hz;
    station.signal.space_hz += off_hz;
    detect(over_at(3, 8), 0);
    expect_codes();
    const sender_estimate sender = sender_measure((character_run){found, count}, BAUD);
    ck_assert_double_eq_tol(middle_of(sender.tone_hz), middle_of(aimed_hz) + off_hz, 2);
    ck_assert(sender.keyed == RTTY_TONES_BOTH);
}
END_TEST

START_TEST(a_sudden_step_in_gain_loses_nothing)
{
    const recording audio = over_at(10, 8);
    for (size_t n = (size_t)((START_S + station.lead_s + 75 / BAUD) * RATE_HZ); n < audio.count;
         n++)
        audio.samples[n] *= _i ? 5 : 0.2F;
    detect(audio, 0);
    expect_codes();
}
END_TEST

START_TEST(margins_grow_with_the_snr)
{
    double sums[2] = {0};
    for (size_t strong = 0; strong < 2; strong++) {
        count = 0;
        detect(over_at(strong ? 3 : -7, 8), 0);
        for (size_t n = 0; n < count; n++)
            sums[strong] += found[n].margin / (double)count;
    }
    ck_assert(sums[0] > 1 && sums[1] > 4 * sums[0]);
}
END_TEST

START_TEST(a_typist_keeps_no_clock)
{
    station.pause_s = _i ? 0.3 : 0;
    detect(over_at(10, 22), 0);
    expect_codes();
    ck_assert(sender_is_machine((character_run){found, count}) == !_i);
}
END_TEST

START_TEST(noise_and_morse_give_no_characters)
{
    recording audio = hf_noise(RATE_HZ, 20, 10, &rng);
    radio_wave morse = morse_traffic(&(test_fist){.wpm = 25}, aimed_hz[_i], 10, &rng);
    hf_add_wave(&audio, &morse, 8, 0);
    detect(audio, 0);
    ck_assert_uint_eq(count, 0);
}
END_TEST

START_TEST(the_squelch_tells_of_each_character_that_it_refuses)
{
    detect(over_at(5, 14), 1e4);
    ck_assert_uint_eq(count, 0);
    ck_assert_uint_eq(refusals, CODES);
}
END_TEST

START_TEST(morse_beside_a_tone_is_mapped_on_its_own_side)
{
    recording audio = over_at(15, 8);
    radio_wave morse = morse_traffic(&(test_fist){.wpm = 30}, aimed_hz[SPACE_TONE] + 70, 7, &rng);
    hf_add_wave(&audio, &morse, 0, -3);
    detect(audio, 0);
    const character_run run = {found, count};
    const sender_estimate sender = sender_measure(run, BAUD);
    qrm_map map = {0};
    qrm_note(&map, &heard, run, &sender);
    ck_assert(qrm_free_hz(&map, &heard.bank, HIGH_END, 8) < 50);
    ck_assert(isinf(qrm_free_hz(&map, &heard.bank, LOW_END, 8)));
    ck_assert(isinf(qrm_free_hz(&map, &heard.bank, HIGH_END, 60)));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, each_character_has_its_code_its_time_and_its_place_on_the_clock);
    tcase_add_loop_test(tests, a_sender_off_the_bank_s_tones_is_read_and_measured, 0, 5);
    tcase_add_loop_test(tests, a_sudden_step_in_gain_loses_nothing, 0, 2);
    tcase_add_test(tests, margins_grow_with_the_snr);
    tcase_add_loop_test(tests, a_typist_keeps_no_clock, 0, 2);
    tcase_add_loop_test(tests, noise_and_morse_give_no_characters, 0, TONES);
    tcase_add_test(tests, the_squelch_tells_of_each_character_that_it_refuses);
    tcase_add_test(tests, morse_beside_a_tone_is_mapped_on_its_own_side);
}
