/* rtty/band.h, as the host of a software radio would use it. */
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <pthread.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "rtty/band.h"
#include "rtty/message.h"
#include "rtty/transmitter.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, SECONDS = 6, FRAMES = SECONDS * RATE_HZ, MAX_HEARD = 4, TEXT_BYTES = 64 };
enum { WEAK_HZ = -2500, STRONG_HZ = 1500 };
#define WEAK "CQ CQ DE N0CALL K\n"
#define STRONG "ZCZC 007\nCALM\nNNNN\n"

static float complex iq[FRAMES];

/* Adds the positive frequencies of a transmitter's audio, moved so that mark is at `mark_hz`. */
static void add_signal(const char *text, int mark_hz, float gain)
{
    static float audio[FRAMES];
    static float complex bins[FRAMES];
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    ck_assert(rtty_signal_preset(&signal, "ham", NULL));
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    rtty_transmitter *transmitter = rtty_transmitter_create(&signal, &config, NULL);
    rtty_transmitter_write(transmitter, text, strlen(text));
    rtty_transmitter_end(transmitter);
    memset(audio, 0, sizeof audio);
    ck_assert_uint_lt(rtty_transmitter_pull(transmitter, audio, FRAMES), FRAMES);
    rtty_transmitter_destroy(transmitter);

    fftwf_plan forward = fftwf_plan_dft_r2c_1d(FRAMES, audio, bins, FFTW_ESTIMATE);
    fftwf_plan back = fftwf_plan_dft_1d(FRAMES, bins, bins, FFTW_BACKWARD, FFTW_ESTIMATE);
    memset(bins, 0, sizeof bins);
    fftwf_execute(forward);
    fftwf_execute(back);
    fftwf_destroy_plan(forward);
    fftwf_destroy_plan(back);
    for (int n = 0; n < FRAMES; n++)
        iq[n] += gain / FRAMES * bins[n] *
                 (float complex)cexp(2 * M_PI * I * (mark_hz - signal.mark_hz) * n / RATE_HZ);
}

static void make_band(void)
{
    const float noise = 0.02F;
    float *samples = (float *)iq;
    uint32_t state = 1;
    for (size_t n = 0; n < (size_t)2 * FRAMES; n++) {
        state = state * 1664525 + 1013904223;
        samples[n] = noise * ((float)state / (float)UINT32_MAX - 0.5F);
    }
    add_signal(WEAK, WEAK_HZ, 0.2F);
    add_signal(STRONG, STRONG_HZ, 1);
}

typedef struct {
    pthread_t thread;
    struct {
        char text[TEXT_BYTES];
        double mark_hz;
    } stations[MAX_HEARD];
    unsigned starts, ends;
} reception;

static reception heard;

static void take_event(void *context, const rtty_event *event)
{
    reception *self = context;
    ck_assert(pthread_equal(pthread_self(), self->thread));
    ck_assert_uint_lt(event->station, MAX_HEARD);
    self->starts += event->kind == RTTY_EVENT_START;
    self->ends += event->kind == RTTY_EVENT_END;
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    char *text = self->stations[event->station].text;
    snprintf(text + strlen(text), TEXT_BYTES - strlen(text), "%s", event->text);
    self->stations[event->station].mark_hz = event->signal->mark_hz;
}

static const char *text_at(double mark_hz)
{
    for (size_t i = 0; i < MAX_HEARD; i++)
        if (fabs(heard.stations[i].mark_hz - mark_hz) < 5)
            return heard.stations[i].text;
    return "";
}

static rtty_band_config usual_config(void)
{
    heard = (reception){.thread = pthread_self()};
    rtty_band_config config = RTTY_BAND_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.on_event = take_event;
    config.context = &heard;
    return config;
}

/* Returns the status as it was just before the finish. */
static rtty_band_status receive(const rtty_signal *told, const rtty_band_config *config)
{
    rtty_band *band = rtty_band_create(told, config, NULL);
    ck_assert_ptr_nonnull(band);
    rtty_band_push(band, (const float *)iq, FRAMES);
    const rtty_band_status status = *rtty_band_report(band);
    rtty_band_finish(band);
    ck_assert_uint_eq(rtty_band_report(band)->signals, 0);
    rtty_band_destroy(band);
    ck_assert_uint_eq(heard.starts, heard.ends);
    return status;
}

START_TEST(every_signal_is_copied_on_the_callers_thread)
{
    rtty_band_config config = usual_config();
    config.threads = (unsigned)_i;
    const rtty_band_status status = receive(NULL, &config);
    ck_assert_str_eq(text_at(WEAK_HZ), WEAK);
    ck_assert_str_eq(text_at(STRONG_HZ), STRONG);
    ck_assert(status.signals == 2 && !status.was_full && !status.lacked_memory);
}
END_TEST

START_TEST(one_signal_may_be_chosen)
{
    rtty_band_config config = usual_config();
    config.choice = (rtty_band_choice)_i;
    config.named_hz = WEAK_HZ;
    config.max_signals = config.choice == RTTY_BAND_ALL ? 1 : RTTY_BAND_MAX_STATIONS;
    ck_assert(receive(NULL, &config).was_full == (config.choice == RTTY_BAND_ALL));
    ck_assert_str_eq(text_at(WEAK_HZ), config.choice == RTTY_BAND_NAMED ? WEAK : "");
    ck_assert_str_eq(text_at(STRONG_HZ), config.choice == RTTY_BAND_NAMED ? "" : STRONG);
}
END_TEST

START_TEST(the_afc_range_says_how_near_a_named_signal_must_be)
{
    rtty_band_config config = usual_config();
    config.choice = RTTY_BAND_NAMED;
    config.named_hz = WEAK_HZ - 150;
    config.afc_hz = _i ? 200 : config.afc_hz;
    receive(NULL, &config);
    ck_assert_str_eq(text_at(WEAK_HZ), _i ? WEAK : "");
}
END_TEST

/* What lies beyond the size of an older caller's struct is not its own. */
START_TEST(a_told_shift_is_read_only_within_the_signals_size)
{
    rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    told.shift_hz = 850;
    told.size = _i ? offsetof(rtty_signal, shift_hz) : sizeof told;
    const rtty_band_config config = usual_config();
    receive(&told, &config);
    ck_assert_str_eq(text_at(WEAK_HZ), _i ? WEAK : "");
}
END_TEST

START_TEST(samples_that_are_no_numbers_hide_nothing)
{
    iq[RATE_HZ] = NAN;
    iq[RATE_HZ + 1] = INFINITY;
    const rtty_band_config config = usual_config();
    receive(NULL, &config);
    ck_assert_str_eq(text_at(WEAK_HZ), WEAK);
}
END_TEST

START_TEST(nothing_is_copied_after_the_finish)
{
    const rtty_band_config config = usual_config();
    rtty_band *band = rtty_band_create(NULL, &config, NULL);
    rtty_band_push(band, NULL, 0);
    rtty_band_finish(band);
    rtty_band_push(band, (const float *)iq, FRAMES);
    rtty_band_finish(band);
    rtty_band_destroy(band);
    ck_assert_uint_eq(heard.starts, 0);
}
END_TEST

START_TEST(every_code_may_be_told)
{
    rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    told.code = (rtty_code)_i;
    const rtty_band_config config = usual_config();
    receive(&told, &config);
    if (told.code <= RTTY_CODE_ITA2 || told.code == RTTY_CODE_ANY)
        ck_assert_str_eq(text_at(WEAK_HZ), WEAK);
    if (told.code == RTTY_CODE_SITOR_B || told.code == RTTY_CODE_SAME)
        ck_assert_uint_eq(heard.starts, 0);
}
END_TEST

static void pass_event(void *reader, const rtty_event *event)
{
    ck_assert(rtty_message_reader_push(reader, event, NULL));
}

static void keep_number(void *number, const rtty_message *message)
{
    *(double *)number = rtty_message_field(message, "number")->number;
}

START_TEST(its_events_suit_a_message_reader)
{
    double number = 0;
    rtty_message_reader_config reading = RTTY_MESSAGE_READER_CONFIG_DEFAULTS;
    reading.stations = RTTY_BAND_MAX_STATIONS;
    reading.on_message = keep_number;
    reading.context = &number;
    rtty_band_config config = usual_config();
    config.on_event = pass_event;
    config.context = rtty_message_reader_create(&reading, NULL);
    receive(NULL, &config);
    rtty_message_reader_destroy(config.context);
    ck_assert_double_eq(number, 7);
}
END_TEST

static void expect_refusal(const rtty_signal *told, const rtty_band_config *config,
                           const char *cause)
{
    rtty_error error = {0};
    ck_assert_ptr_null(rtty_band_create(told, config, &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_SETTING);
    ck_assert_msg(strstr(error.message, cause), "'%s' does not say '%s'", error.message, cause);
    ck_assert_ptr_null(rtty_band_create(told, config, NULL));
}

#define EXPECT_REFUSAL(field, value, cause)                                                        \
    do {                                                                                           \
        rtty_band_config config = usual_config();                                                  \
        config.choice = RTTY_BAND_NAMED;                                                           \
        config.field = (value);                                                                    \
        expect_refusal(NULL, &config, cause);                                                      \
    } while (0)

START_TEST(a_bad_setting_is_refused_by_name)
{
    EXPECT_REFUSAL(size, 0, "size");
    EXPECT_REFUSAL(rate_hz, 7999, "rate");
    EXPECT_REFUSAL(rate_hz, 3200001, "rate");
    EXPECT_REFUSAL(rate_hz, NAN, "rate");
    EXPECT_REFUSAL(named_hz, 4001, "centre");
    EXPECT_REFUSAL(named_hz, NAN, "centre");
    EXPECT_REFUSAL(afc_hz, 501, "AFC");
    EXPECT_REFUSAL(squelch, -1, "squelch");
    EXPECT_REFUSAL(choice, RTTY_BAND_ALL + 1, "choice");
    EXPECT_REFUSAL(max_signals, 0, "signal count");
    EXPECT_REFUSAL(max_signals, RTTY_BAND_MAX_STATIONS + 1, "signal count");
    EXPECT_REFUSAL(threads, 0, "thread count");
    EXPECT_REFUSAL(threads, RTTY_BAND_MAX_THREADS + 1, "thread count");
    EXPECT_REFUSAL(on_event, NULL, "on_event");
    expect_refusal(NULL, NULL, "size");
    const rtty_band_config good = usual_config();
    expect_refusal(&(rtty_signal){.size = 0}, &good, "size");
    expect_refusal(&(rtty_signal){.size = sizeof(rtty_signal), .baud = 1}, &good, "speed");
    rtty_band_destroy(NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_band, NULL);
    tcase_add_loop_test(tests, every_signal_is_copied_on_the_callers_thread, 1, 3);
    tcase_add_loop_test(tests, one_signal_may_be_chosen, 0, RTTY_BAND_ALL + 1);
    tcase_add_loop_test(tests, the_afc_range_says_how_near_a_named_signal_must_be, 0, 2);
    tcase_add_loop_test(tests, a_told_shift_is_read_only_within_the_signals_size, 0, 2);
    tcase_add_test(tests, samples_that_are_no_numbers_hide_nothing);
    tcase_add_test(tests, nothing_is_copied_after_the_finish);
    tcase_add_loop_test(tests, every_code_may_be_told, 0, RTTY_CODE_SAME + 1);
    tcase_add_test(tests, its_events_suit_a_message_reader);
    tcase_add_test(tests, a_bad_setting_is_refused_by_name);
}
