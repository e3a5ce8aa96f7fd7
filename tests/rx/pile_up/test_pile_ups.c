/* Senders on top of one another: each is copied once, on a line of its own, and in good time. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/copy.h"
#include "support/logbook.h"
#include "support/pile_up.h"
#include "support/sitor_station.h"
#include "support/suite.h"

static const struct {
    const char *name;
    const pile_conditions *conditions;
    size_t count;
    double least_percent;
} ceilings[] = {
    {"two callers", &two_callers, 10, 85},
    {"three callers", &three_callers, 7, 60},
    {"a caller underneath", &caller_underneath, 10, 70},
};

START_TEST(calls_are_copied_and_no_more_prints_than_was_sent)
{
    pile_ups *piles = pile_ups_make(ceilings[_i].conditions, ceilings[_i].count, &(dice){1});
    char *copied = pile_ups_copy(piles);
    const pile_score score = pile_ups_score(piles, copied);
    ck_assert_msg(score.copied_percent >= ceilings[_i].least_percent &&
                      score.printed_percent <= 105,
                  "%s: %.0f %% copied, %.0f %% printed", ceilings[_i].name, score.copied_percent,
                  score.printed_percent);
    free(copied);
    pile_ups_free(piles);
}
END_TEST

typedef struct {
    const char *text;
    double off_hz, start_s, level_db;
    double pause_s;
} sender;

#define TOP_MARK_HZ 2125.0

static recording on_one_frequency(sender top, sender other, dice *rng)
{
    radio_wave air = {0};
    const sender senders[] = {top, other};
    for (size_t i = 0; i < COUNT_OF(senders); i++) {
        test_station station = test_station_preset("ham");
        station.signal.mark_hz += senders[i].off_hz;
        station.signal.space_hz += senders[i].off_hz;
        station.pause_s = senders[i].pause_s;
        station.lead_s = station.tail_s = 0.2;
        radio_wave wave = test_station_send(&station, senders[i].text, rng);
        hf_join(&air, &wave, senders[i].start_s, senders[i].level_db);
    }
    recording audio = hf_noise(air.rate_hz, hf_seconds(&air) + 4, 20, rng);
    hf_add_wave(&audio, &air, 0, 0);
    return audio;
}

static rtty_receiver_config config_for(bool all)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.all = all;
    return config;
}

static logbook *copy_told(recording audio, bool all)
{
    const rtty_signal told = test_station_preset("ham").signal;
    return logbook_keep(&audio, &told, config_for(all));
}

static const sender top_caller = {" K1ABC K1ABC K1ABC ", 0, 1, 0, 0};
static const sender weak_caller = {" DL2XY DL2XY ", 30, 1.3, -12, 0};

START_TEST(the_top_is_not_delayed_and_the_other_follows_within_three_seconds)
{
    const bool all = _i;
    logbook *log = copy_told(on_one_frequency(top_caller, weak_caller, &(dice){1}), all);
    ck_assert_uint_eq(logbook_errors(log, top_caller.text, TOP_MARK_HZ), 0);
    ck_assert_uint_eq(logbook_errors(log, all ? weak_caller.text : "", TOP_MARK_HZ + 30), 0);
    double last_delay_s[2] = {INFINITY, INFINITY};
    for (const logbook_entry *each = log->entries; each < log->entries + log->count; each++)
        last_delay_s[each->signal.mark_hz > TOP_MARK_HZ + 15] = each->known_s - each->time_s;
    ck_assert_double_lt(last_delay_s[0], 0.6);
    ck_assert(!all || last_delay_s[1] < 3);
    ck_assert_uint_eq(log->report.characters, log->count);
    free(log);
}
END_TEST

/* Each over lasts for several mixtures, and has figures in it, so a shift must be carried on. */
START_TEST(long_overs_are_joined_into_one_line_each)
{
    dice rng = {(uint64_t)_i + 1};
    char *texts[] = {random_traffic(110, &rng), random_traffic(_i ? 110 : 40, &rng)};
    logbook *log = copy_told(
        on_one_frequency((sender){texts[0], 0, 1, 0, 0}, (sender){texts[1], 35, 2.1, -2, 0}, &rng),
        true);
    ck_assert_uint_le(logbook_errors(log, texts[0], TOP_MARK_HZ), 2);
    ck_assert_uint_le(logbook_errors(log, texts[1], TOP_MARK_HZ + 35), 2);
    ck_assert_uint_eq(log->starts, 2);
    ck_assert_uint_eq(log->ends, 2);
    free(log);
    free(texts[0]);
    free(texts[1]);
}
END_TEST

START_TEST(equal_callers_are_both_found_with_nothing_told)
{
    const sender equal = {" DL2XY DL2XY DL2XY ", 60, 1.3, 0, 0};
    recording audio = on_one_frequency(top_caller, equal, &(dice){1});
    char *copied = copy_overs(&audio, NULL, config_for(true));
    ck_assert_msg(strstr(copied, top_caller.text) && strstr(copied, equal.text), "%s", copied);
    free(copied);
    free(audio.samples);
}
END_TEST

/*
 * These two start in step, so one tone of each frames, though unclearly. Only the rivals at higher
 * speeds explain that pair better, and so the trial must rank them too.
 */
START_TEST(one_tone_of_each_of_two_callers_is_not_a_signal)
{
    const sender in_step = {" DL2XY DL2XY DL2XY ", 116, 1.001, 0, 0};
    recording audio = on_one_frequency(top_caller, in_step, &(dice){(uint64_t)_i + 1});
    logbook *log = logbook_keep(&audio, NULL, config_for(false));
    ck_assert_uint_ge(log->count, strlen(top_caller.text));
    for (const logbook_entry *each = log->entries; each < log->entries + log->count; each++)
        ck_assert_double_eq_tol(each->signal.shift_hz, 170, 25);
    free(log);
}
END_TEST

/* The callers' stop is the shortest, so a search about the slow speed cannot reach their period. */
START_TEST(a_slow_first_sender_does_not_hide_a_later_caller)
{
    static const struct {
        const char *text;
        double speed_share, stop_units, off_hz, start_s, level_db;
    } overs[] = {{" CQ TEST W1AW W1AW ", 0.965, 1.5, 0, 1, 0},
                 {" K1ABC K1ABC K1ABC ", 1, 1, 0, 6.5, 0},
                 {" DL2XY DL2XY ", 1, 1, 10, 6.8, -12}};
    dice rng = {(uint64_t)_i + 1};
    recording audio = hf_noise(8000, 14, 20, &rng);
    for (size_t i = 0; i < COUNT_OF(overs); i++) {
        test_station station = test_station_preset("ham");
        station.signal.baud *= overs[i].speed_share;
        station.signal.stop_units = overs[i].stop_units;
        station.signal.mark_hz += overs[i].off_hz;
        station.signal.space_hz += overs[i].off_hz;
        station.lead_s = station.tail_s = 0.2;
        radio_wave wave = test_station_send(&station, overs[i].text, &rng);
        hf_add_wave(&audio, &wave, overs[i].start_s, overs[i].level_db);
    }
    char *copied = copy_overs(&audio, NULL, config_for(true));
    for (size_t i = 0; i < COUNT_OF(overs); i++)
        ck_assert_msg(strstr(copied, overs[i].text), "%s", copied);
    free(copied);
    free(audio.samples);
}
END_TEST

/*
 * A typist keeps no clock and cannot be subtracted, but the attempt must not spoil the typist's
 * copy.
 */
START_TEST(a_typist_on_top_is_still_copied)
{
    const sender typist = {"NAME HERE IS JO AND QTH IS YORK", 0, 1, 0, 0.15};
    logbook *log = copy_told(on_one_frequency(typist, weak_caller, &(dice){1}), _i);
    ck_assert_uint_eq(logbook_errors(log, typist.text, TOP_MARK_HZ), 0);
    free(log);
}
END_TEST

START_TEST(two_broadcasts_on_one_channel_are_both_read)
{
    static const char *const texts[] = {"ZCZC EA39\nBUOY 51-12.4N 002-31.9E UNLIT\nNNNN\n",
                                        "ZCZC KB07\nGALE 8 EXPECTED SOON IN SEA AREA 12\nNNNN\n"};
    const bool all = _i;
    radio_wave air = {0};
    for (int i = 0; i < 2; i++) {
        radio_wave wave = sitor_send(
            &(sitor_station){1085 + 5 * i, 915 + 5 * i, 100, 4 - i, 1 + i, false}, texts[i]);
        hf_join(&air, &wave, 1 + 0.034 * i, -3 * i);
    }
    recording audio = hf_receive(&air, 20, &(dice){1});
    char *copied = copy_overs(&audio, NULL, config_for(all));
    ck_assert_msg(strstr(copied, texts[0]) && !strstr(copied, texts[1]) == !all, "%s", copied);
    free(copied);
    free(audio.samples);
}
END_TEST

typedef struct {
    bool is_on[RTTY_MAX_STATIONS];
    size_t characters;
} tally;

static void check_order(void *context, const rtty_event *event)
{
    tally *seen = context;
    ck_assert(seen->is_on[event->station] == (event->kind != RTTY_EVENT_START));
    seen->is_on[event->station] = event->kind != RTTY_EVENT_END;
    seen->characters += event->kind == RTTY_EVENT_CHARACTER;
}

START_TEST(a_retune_or_a_reset_in_mid_pile_up_ends_every_over)
{
    const rtty_signal told = test_station_preset("ham").signal;
    const sender equal = {" DL2XY DL2XY DL2XY ", 20, 1.3, 0, 0};
    recording audio = on_one_frequency(top_caller, equal, &(dice){1});
    tally seen = {0};
    rtty_receiver_config config = config_for(true);
    config.rate_hz = audio.rate_hz;
    config.on_event = check_order;
    config.context = &seen;
    rtty_receiver *receiver = rtty_receiver_create(&told, &config, NULL);
    rtty_receiver_push(receiver, audio.samples, (size_t)(4 * audio.rate_hz));
    if (_i)
        rtty_receiver_reset(receiver, RTTY_RESET_ALL);
    else
        ck_assert(rtty_receiver_retune(receiver, &told, NULL));
    ck_assert(!memchr(seen.is_on, true, sizeof seen.is_on));
    ck_assert(_i || seen.characters > 20);

    seen.characters = 0;
    rtty_receiver_push(receiver, audio.samples, audio.count);
    rtty_receiver_finish(receiver);
    ck_assert_uint_ge(seen.characters, strlen(top_caller.text) + strlen(equal.text));
    rtty_receiver_destroy(receiver);
    free(audio.samples);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, calls_are_copied_and_no_more_prints_than_was_sent, 0,
                        COUNT_OF(ceilings));
    tcase_add_loop_test(tests, the_top_is_not_delayed_and_the_other_follows_within_three_seconds, 0,
                        2);
    tcase_add_loop_test(tests, long_overs_are_joined_into_one_line_each, 0, 2);
    tcase_add_test(tests, equal_callers_are_both_found_with_nothing_told);
    tcase_add_loop_test(tests, a_slow_first_sender_does_not_hide_a_later_caller, 0, 3);
    tcase_add_loop_test(tests, one_tone_of_each_of_two_callers_is_not_a_signal, 0, 3);
    tcase_add_loop_test(tests, a_typist_on_top_is_still_copied, 0, 2);
    tcase_add_loop_test(tests, two_broadcasts_on_one_channel_are_both_read, 0, 2);
    tcase_add_loop_test(tests, a_retune_or_a_reset_in_mid_pile_up_ends_every_over, 0, 2);
}
