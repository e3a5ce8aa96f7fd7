/* However the audio is cut up, the receiver reports the same events, to the last bit of each. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "rtty/receiver.h"
#include "support/morse_station.h"
#include "support/pile_up.h"
#include "support/sitor_station.h"
#include "support/station.h"
#include "support/suite.h"

/* The bits of a case's number, so that every combination is tried. */
enum { CLASSIC = 1, TOLD = 2, ALL = 4, STEREO = 8, CASES = 16 };
enum { TEXT_LENGTH = 30 };

static void log_event(void *log, const rtty_event *event)
{
    fprintf(log, "%d %u %a %a %a %a %a", event->kind, event->station, event->time_s, event->snr_db,
            event->signal->mark_hz, event->signal->space_hz, event->signal->baud);
    if (event->kind == RTTY_EVENT_CHARACTER)
        fprintf(log, " %u %a %s", event->code, event->confidence, event->text);
    fputc('\n', log);
}

/* Pushes random blocks of 0 to `most_frames`, or all the audio at once if `rng` is NULL. */
static char *log_of(const recording *audio, const rtty_signal *told, rtty_receiver_config config,
                    unsigned most_frames, dice *rng)
{
    char *text = NULL;
    size_t length = 0;
    FILE *log = open_memstream(&text, &length);
    config.on_event = log_event;
    config.context = log;
    rtty_receiver *receiver = rtty_receiver_create(told, &config, NULL);
    ck_assert(log && receiver);
    for (size_t done = 0; done < audio->count;) {
        const size_t left = audio->count - done;
        const size_t count = rng ? min_size(dice_below(rng, most_frames + 1), left) : left;
        rtty_receiver_push(receiver, audio->samples + done * config.channels, count);
        done += count;
    }
    rtty_receiver_finish(receiver);

    const rtty_report *report = rtty_receiver_report(receiver);
    const bool is_morse = told && (told->code == RTTY_CODE_MORSE || told->code == RTTY_CODE_ANY);
    ck_assert_uint_gt(report->characters, is_morse ? TEXT_LENGTH : TEXT_LENGTH / 2);
    fprintf(log, "%a %a %" PRIu64, report->audio_s, report->peak, report->framing_errors);
    rtty_receiver_destroy(receiver);
    fclose(log);
    return text;
}

static void expect_same_logs(const recording *audio, const rtty_signal *told,
                             rtty_receiver_config config, dice *rng)
{
    static const unsigned most_frames[] = {1, 100, 20000};
    char *whole = log_of(audio, told, config, 0, NULL);
    for (size_t i = 0; i < COUNT_OF(most_frames); i++) {
        char *cut = log_of(audio, told, config, most_frames[i], rng);
        ck_assert_msg(strcmp(cut, whole) == 0, "blocks of up to %u differ", most_frames[i]);
        free(cut);
    }
    free(whole);
}

/* Fading, noise and static, so that every decision is a near thing. */
static recording hear(const test_station *station, const char *text, dice *rng)
{
    radio_wave wave = test_station_send(station, text, rng);
    hf_fade(&wave, 0.001, 0.5, rng);
    recording audio = hf_receive(&wave, 6, rng);
    hf_add_static(&audio, 1, 20, rng);
    return audio;
}

START_TEST(block_size_never_changes_an_event)
{
    static const double rates_hz[] = {8000, 44100, 48000};
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    station.rate_hz = rates_hz[(size_t)_i % COUNT_OF(rates_hz)];
    char *text = random_traffic(TEXT_LENGTH, &rng);
    recording audio = hear(&station, text, &rng);

    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = station.rate_hz;
    config.demod = _i & CLASSIC ? RTTY_DEMOD_CLASSIC : RTTY_DEMOD_SEQUENCE;
    config.all = _i & ALL;
    if (_i & STEREO) {
        recording right = hear(&station, text, &rng);
        audio = hf_interleave(&audio, &right);
        config.channels = 2;
        config.diversity = _i & TOLD;
    }
    const rtty_signal told = _i & TOLD ? station.signal : (rtty_signal)RTTY_SIGNAL_DEFAULTS;

    expect_same_logs(&audio, &told, config, &rng);
    free(audio.samples);
    free(text);
}
END_TEST

static const struct {
    const char *preset;
    rtty_code code;
} other_codes[] = {{"ham", RTTY_CODE_MTK2},
                   {"tdd", RTTY_CODE_TDD},
                   {"bell103", RTTY_CODE_BYTES},
                   {"bell202", RTTY_CODE_BYTES}};

START_TEST(block_size_changes_nothing_in_any_other_code)
{
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset(other_codes[_i].preset);
    station.signal.code = other_codes[_i].code;
    station.rate_hz = 44100;
    char *text = (station.signal.code == RTTY_CODE_TDD ? random_traffic
                                                       : russian_traffic)(TEXT_LENGTH, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, 4, &rng);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = station.rate_hz;
    expect_same_logs(&audio, &station.signal, config, &rng);
    free(audio.samples);
    free(text);
}
END_TEST

START_TEST(block_size_changes_nothing_in_a_pile_up_under_a_carrier)
{
    dice rng = {1};
    pile_ups *piles = pile_ups_make(&two_callers, 1, &rng);
    hf_add_carrier(&piles->audio, 2270, 0);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = piles->audio.rate_hz;
    config.all = true;
    expect_same_logs(&piles->audio, NULL, config, &rng);
    pile_ups_free(piles);
}
END_TEST

START_TEST(block_size_changes_nothing_in_sitor_b)
{
    dice rng = {1};
    char *text = random_traffic(TEXT_LENGTH, &rng);
    radio_wave wave = sitor_send(&(sitor_station){1085, 915, 100.2, 1, 1, false}, text);
    hf_fade(&wave, 0.001, 0.5, &rng);
    recording audio = hf_receive(&wave, -4, &rng);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio.rate_hz;
    expect_same_logs(&audio, NULL, config, &rng);
    free(audio.samples);
    free(text);
}
END_TEST

START_TEST(block_size_changes_nothing_in_morse)
{
    static key_log keyed;
    dice rng = {(uint64_t)_i + 1};
    char *text = random_traffic(TEXT_LENGTH, &rng);
    sender_send(&test_senders[_i], text, &keyed, &rng);
    fist_send(&test_senders[_i].hand, "AFTER A REST", dice_uniform(&rng, 2, 7), &keyed, &rng);
    radio_wave wave = key_wave(&keyed, 700, 0);
    const recording audio = hf_receive(&wave, -5, &rng);

    const rtty_signal told = {.size = sizeof told,
                              .code = _i % 3 ? RTTY_CODE_MORSE : RTTY_CODE_ANY};
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio.rate_hz;
    char *whole = log_of(&audio, &told, config, 0, NULL);
    char *cut = log_of(&audio, &told, config, _i % 2 ? 100 : 1, &rng);
    ck_assert_str_eq(cut, whole);
    free(cut);
    free(whole);
    free(audio.samples);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, block_size_never_changes_an_event, 0, CASES);
    tcase_add_loop_test(tests, block_size_changes_nothing_in_any_other_code, 0,
                        COUNT_OF(other_codes));
    tcase_add_test(tests, block_size_changes_nothing_in_a_pile_up_under_a_carrier);
    tcase_add_test(tests, block_size_changes_nothing_in_sitor_b);
    tcase_add_loop_test(tests, block_size_changes_nothing_in_morse, 0, TEST_SENDERS);
}
