/* The reader that gives each signal to the format which suits it. */
#include <stdio.h>

#include "base/numbers.h"
#include "message/formats.h"
#include "support/suite.h"

#define CHARACTER_S 0.15

static char last_text[64];
static size_t message_count;
static double now_s;

static void on_message(void *context, unsigned station, const whole_message *message)
{
    (void)context, (void)station;
    snprintf(last_text, sizeof last_text, "%s", message->text);
    message_count++;
}

static void hear_at(void *reader, const char *preset, double mark_hz, const char *text)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    ck_assert(rtty_signal_preset(&signal, preset, NULL));
    signal.mark_hz = mark_hz;
    signal.space_hz = mark_hz + signal.shift_hz;
    rtty_event event = {RTTY_EVENT_START, 0, &signal, .time_s = now_s, .text = "", .confidence = 1};
    any_format.take(reader, 0, &event);
    for (; *text; text++) {
        const char sign[] = {*text, '\0'};
        event.kind = RTTY_EVENT_CHARACTER;
        event.text = sign;
        event.time_s = now_s;
        any_format.take(reader, 0, &event);
        now_s += CHARACTER_S;
    }
}

static const struct {
    double second_hz;
    size_t messages;
    const char *last;
} moves[] = {{-2900, 1, "ZCZC 001\nGALE\nCALM\nNNNN"}, {5000, 2, "CALM\nNNNN"}};

/* A band receiver gives a station's number to another signal as soon as it is free. */
START_TEST(a_message_goes_on_only_near_its_own_frequency)
{
    static const message_options options = {.navtex.repeats = true};
    void *reader = any_format.create(&options, 1, (message_sink){.on_message = on_message});
    message_count = 0;
    hear_at(reader, "weather", -3000, "ZCZC 001\nGALE\n");
    hear_at(reader, "balloon", 9000, "");
    hear_at(reader, "weather", moves[_i].second_hz, "CALM\nNNNN");
    any_format.destroy(reader);
    ck_assert_uint_eq(message_count, moves[_i].messages);
    ck_assert_str_eq(last_text, moves[_i].last);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_message_goes_on_only_near_its_own_frequency, 0, COUNT_OF(moves));
}
