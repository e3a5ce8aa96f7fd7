/* The arbiter's rules, with a demodulator that reads what the test tells it to. */
#include <string.h>

#include "rx/framing/start_stop/arbiter.h"
#include "rx/modes.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, A = 3, B = 25, C = 14 };
#define PERIOD_S 0.165

static frame_sink sink;

static void *create(const rtty_receiver_config *config, double rate_hz, frame_sink given)
{
    (void)config, (void)rate_hz;
    sink = given;
    return &sink;
}

static void tune(void *self, const briefing *known)
{
    (void)self, (void)known;
}

static void push(void *self, audio_block audio)
{
    (void)self, (void)audio;
}

static void do_nothing(void *self)
{
    (void)self;
}

static const demodulator scripted = {"scripted", true, create, tune, push, do_nothing, do_nothing};

static settings set;
static history side;
static const working_audio audio = {RATE_HZ, 256, 1, &side};
static rtty_report report;
static roster on_air;
static copier out;
static arbiter judge;
static char printed_text[16];
static const char *last_rule;
static double last_confidence;

static void on_event(void *context, const rtty_event *event)
{
    (void)context;
    strncat(printed_text, event->text, sizeof printed_text - 1 - strlen(printed_text));
    last_confidence = event->confidence;
}

static void on_record(void *context, const trace_record *record)
{
    (void)context;
    last_rule = record->decision.rule;
}

static void set_up(void)
{
    rtty_signal ham = RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(&ham, "ham", NULL);
    settings_take(&set, &ham, &(rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS, NULL);
    set.extras.trace.on_record = on_record;
    *printed_text = '\0';
    ck_assert(history_init(&side, RATE_HZ, (size_t)10 * RATE_HZ) &&
              roster_init(&on_air, 1, on_event, NULL, set.extras.trace));
    copier_init(&out, 0, &on_air, (admission){&set, &audio, .report = &report});
    copier_change_sender(&out, &ham, 1);
    ck_assert(arbiter_init(&judge, &scripted, &audio, &out));
    arbiter_reset(&judge, &side);
    arbiter_advance(&judge, (int64_t)2 * RATE_HZ);
    const envelope_character first = {.start_s = 1};
    arbiter_start(&judge, &(heard_sender){&ham, set.mode, 20, {&first, 1}, &first});
}

static void tear_down(void)
{
    arbiter_free(&judge);
    roster_free(&on_air);
    history_free(&side);
}

/* A place is a count of characters from the first, which is at 1 s. */
static void envelope_reads(int place, unsigned code, float margin, bool sure, bool bridged)
{
    const envelope_character read = {
        .start_s = 1 + place * PERIOD_S, .code = code, .margin = margin, .run = place};
    arbiter_take(&judge, &read, sure, bridged);
}

static void demodulator_reads(int place, unsigned code, double margin)
{
    const frame read = {code, 1 + place * PERIOD_S, tanh(margin / 2),
                        .measured = {2125, 2295, 45.45, .snr_db = -10}};
    sink.on_frame(sink.context, &read);
}

START_TEST(a_sure_character_prints_at_once_and_only_once)
{
    envelope_reads(0, A, 20, true, false);
    ck_assert_str_eq(printed_text, "A");
    ck_assert_str_eq(last_rule, "sure");
    demodulator_reads(0, B, 30);
    ck_assert_str_eq(printed_text, "A");
}
END_TEST

START_TEST(a_doubtful_character_waits_and_the_surer_reading_prints_less_sure)
{
    envelope_reads(0, A, 8, false, false);
    ck_assert_str_eq(printed_text, "");
    demodulator_reads(0, B, _i ? 6 : 4);
    ck_assert_str_eq(printed_text, _i ? "B" : "A");
    ck_assert_str_eq(last_rule, _i ? "demodulator-surer" : "envelope-surer");
    ck_assert(last_confidence < 0.5);
}
END_TEST

START_TEST(a_character_that_the_demodulator_skips_prints_only_on_the_clock)
{
    envelope_reads(_i, A, 1, false, false);
    demodulator_reads(3, B, 10);
    ck_assert_str_eq(printed_text, _i ? "A" : "");
    ck_assert_str_eq(last_rule, "unanswered");
}
END_TEST

START_TEST(a_faint_character_of_the_demodulator_s_prints_only_within_a_fade)
{
    envelope_reads(0, A, 20, true, false);
    demodulator_reads(1, B, 1);
    envelope_reads(2, C, 20, true, _i);
    ck_assert_str_eq(printed_text, _i ? "ABC" : "AC");
}
END_TEST

START_TEST(a_demodulator_that_keeps_missing_plain_characters_has_strayed)
{
    const character_run none = {0};
    for (int place = 0; place < 2; place++) {
        ck_assert(!arbiter_has_strayed(&judge, none, 45.45));
        envelope_reads(place, A, 8, false, false);
        demodulator_reads(place, B, 1);
    }
    ck_assert(arbiter_has_strayed(&judge, none, 45.45));
}
END_TEST

START_TEST(the_demodulator_stands_in_only_with_a_long_sure_run)
{
    envelope_reads(0, A, 20, true, false);
    for (int place = 1; place <= 8; place++) {
        ck_assert(!arbiter_stand_in(&judge, INFINITY));
        demodulator_reads(place, B, _i ? 10 : 1);
    }
    ck_assert(arbiter_stand_in(&judge, INFINITY) == _i);
    ck_assert_str_eq(printed_text, _i ? "ABBBBBBBB" : "A");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_sure_character_prints_at_once_and_only_once);
    tcase_add_loop_test(tests, a_doubtful_character_waits_and_the_surer_reading_prints_less_sure, 0,
                        2);
    tcase_add_loop_test(tests, a_character_that_the_demodulator_skips_prints_only_on_the_clock, 0,
                        2);
    tcase_add_loop_test(tests, a_faint_character_of_the_demodulator_s_prints_only_within_a_fade, 0,
                        2);
    tcase_add_test(tests, a_demodulator_that_keeps_missing_plain_characters_has_strayed);
    tcase_add_loop_test(tests, the_demodulator_stands_in_only_with_a_long_sure_run, 0, 2);
}
