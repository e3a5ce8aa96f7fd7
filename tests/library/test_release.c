/*
 * A program of an earlier release, which makes every call that its headers declare. It is built
 * once on the headers of each, and RELEASE_MINOR says which.
 */
#define _GNU_SOURCE /* for dlvsym() */

#include <dlfcn.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "rtty/morse.h"
#include "rtty/receiver.h"
#include "rtty/signal.h"
#include "rtty/transmitter.h"
#include "support/suite.h"

/* Today's headers declare this name, so it would not compile with them in place of a release's. */
enum { RTTY_RESET_ALL };

enum { RATE_HZ = 8000, MAX_SAMPLES = 10 * RATE_HZ, MAX_EDGES = 64, LTRS = 0x1F };
static const char MESSAGE[] = "RYRY CQ DE N0CALL 599";
static const double UNIT_S = 0.06; /* at the keyer's usual 20 wpm */

static float audio[MAX_SAMPLES];

static rtty_signal ham_signal(void)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    ck_assert(rtty_signal_preset(&signal, "ham", NULL));
    return signal;
}

static void count_code(void *context, unsigned code, double time_s, bool is_diddle)
{
    (void)code, (void)time_s, (void)is_diddle;
    ++*(unsigned *)context;
}

static rtty_transmitter *ham_transmitter(void *code_count)
{
    const rtty_signal signal = ham_signal();
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.on_code = code_count ? count_code : NULL;
    config.context = code_count;
    rtty_transmitter *transmitter = rtty_transmitter_create(&signal, &config, NULL);
    ck_assert_ptr_nonnull(transmitter);
    return transmitter;
}

/* Returns how many samples of `audio` it filled. */
static size_t transmit_message(void)
{
    rtty_transmitter *transmitter = ham_transmitter(NULL);
    ck_assert_uint_eq(rtty_transmitter_write(transmitter, MESSAGE, strlen(MESSAGE)),
                      strlen(MESSAGE));
    rtty_transmitter_end(transmitter);
    const size_t count = rtty_transmitter_pull(transmitter, audio, MAX_SAMPLES);
    ck_assert_uint_lt(count, MAX_SAMPLES);
    ck_assert_uint_eq(rtty_transmitter_bytes_sent(transmitter), strlen(MESSAGE));
    ck_assert_ptr_null(rtty_transmitter_omissions(transmitter));
    rtty_transmitter_destroy(transmitter);
    return count;
}

typedef struct {
    char text[256];
    unsigned starts, ends;
    rtty_signal measured;
    unsigned wrong_soft_bits;
} reception;

static void take_event(void *context, const rtty_event *event)
{
    reception *heard = context;
    heard->starts += event->kind == RTTY_EVENT_START;
    heard->ends += event->kind == RTTY_EVENT_END;
    if (event->kind == RTTY_EVENT_CHARACTER) {
        const size_t length = strlen(heard->text);
        snprintf(heard->text + length, sizeof heard->text - length, "%s", event->text);
        heard->measured = *event->signal;
#if RELEASE_MINOR >= 2
        for (unsigned bit = 0; bit < 5; bit++)
            heard->wrong_soft_bits += (event->bit_llr[bit] > 0) != (event->code >> bit & 1);
#endif
    }
}

START_TEST(the_receiver_copies_the_transmitter)
{
    const size_t count = transmit_message();
    reception heard = {0};
    const rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.demod = (rtty_demod)_i;
    config.on_event = take_event;
    config.context = &heard;
    rtty_receiver *receiver = rtty_receiver_create(&told, &config, NULL);
    ck_assert_ptr_nonnull(receiver);
    rtty_receiver_push(receiver, audio, count);
    const rtty_report report = *rtty_receiver_report(receiver);
    rtty_receiver_finish(receiver);
    rtty_receiver_destroy(receiver);

    heard.text[strcspn(heard.text, "\n")] = '\0';
    ck_assert_str_eq(heard.text, MESSAGE);
    ck_assert_uint_eq(heard.starts, 1);
    ck_assert_uint_eq(heard.ends, 1);
    ck_assert_uint_eq(heard.wrong_soft_bits, 0);
    ck_assert_double_eq_tol(heard.measured.mark_hz, 2125, 5);
    ck_assert_double_eq_tol(heard.measured.baud, 45.45, 0.5);
    ck_assert_double_eq_tol(report.audio_s, (double)count / RATE_HZ, 0.01);
    ck_assert_double_eq_tol(report.peak, 0.5, 0.01);
}
END_TEST

START_TEST(the_transmitter_aborts_and_begins_again)
{
    unsigned code_count = 0;
    rtty_transmitter *transmitter = ham_transmitter(&code_count);
    ck_assert_double_eq(rtty_transmitter_signal(transmitter)->space_hz, 2295);
    ck_assert(rtty_transmitter_write_code(transmitter, LTRS));
    ck_assert_uint_eq(rtty_transmitter_queued(transmitter), 1);
    rtty_transmitter_abort(transmitter);
    ck_assert_uint_eq(rtty_transmitter_queued(transmitter), 0);
    ck_assert_uint_lt(rtty_transmitter_pull(transmitter, audio, RATE_HZ), RATE_HZ);
    ck_assert_uint_eq(code_count, 0);

    rtty_transmitter_begin(transmitter);
    rtty_transmitter_test(transmitter, RTTY_TEST_RY, INFINITY);
    ck_assert_uint_eq(rtty_transmitter_pull(transmitter, audio, MAX_SAMPLES), MAX_SAMPLES);
    ck_assert_uint_gt(code_count, 50);
    rtty_transmitter_destroy(transmitter);
}
END_TEST

typedef struct {
    double edges_s[MAX_EDGES]; /* a down, an up, and so on */
    size_t count;
} keying;

static void take_key(void *context, int64_t time_ns, bool down)
{
    keying *keyed = context;
    ck_assert_uint_lt(keyed->count, MAX_EDGES);
    ck_assert(down == (keyed->count % 2 == 0));
    keyed->edges_s[keyed->count++] = 1e-9 * (double)time_ns;
}

static void expect_dashes(const keying *keyed, size_t count, double tolerance_s)
{
    ck_assert_uint_eq(keyed->count, 2 * count);
    for (size_t i = 0; i < keyed->count; i += 2)
        ck_assert_double_eq_tol(keyed->edges_s[i + 1] - keyed->edges_s[i], 3 * UNIT_S, tolerance_s);
}

START_TEST(the_keyer_repeats_a_held_dash)
{
    const int64_t second_ns = 1000000000;
    keying keyed = {0};
    rtty_keyer_config config = RTTY_KEYER_CONFIG_DEFAULTS;
    config.mode = RTTY_KEYER_IAMBIC_A;
    config.on_key = take_key;
    config.context = &keyed;
    rtty_keyer *keyer = rtty_keyer_create(&config, NULL);
    ck_assert_ptr_nonnull(keyer);
    rtty_keyer_set_paddles(keyer, 0, RTTY_PADDLE_DASH);
    rtty_keyer_set_paddles(keyer, second_ns, 0);
    ck_assert(!rtty_keyer_idle(keyer));
    rtty_keyer_advance(keyer, 2 * second_ns);
    ck_assert(rtty_keyer_idle(keyer));
    ck_assert(!rtty_keyer_stuck(keyer));
    rtty_keyer_destroy(keyer);
    expect_dashes(&keyed, 5, 1e-6);
}
END_TEST

START_TEST(the_tape_keyer_follows_recorded_dashes)
{
    enum { DASHES = 10, PITCH_HZ = 700, SILENCE_S = 1 };
    for (size_t i = 0; i < MAX_SAMPLES; i++) {
        const double time_s = (double)i / RATE_HZ - SILENCE_S;
        const double units = time_s / UNIT_S;
        const bool down = units >= 0 && units < 4 * DASHES && fmod(units, 4) < 3;
        audio[i] = down ? (float)(0.5 * sin(2 * M_PI * PITCH_HZ * time_s)) : 0;
    }
    keying keyed = {0};
    rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.on_key = take_key;
    config.context = &keyed;
    rtty_tape *tape = rtty_tape_create(&config, NULL);
    ck_assert_ptr_nonnull(tape);
    rtty_tape_push(tape, audio, MAX_SAMPLES);
    rtty_tape_finish(tape);
    ck_assert_double_eq_tol(rtty_tape_pitch_hz(tape), PITCH_HZ, 20);
    rtty_tape_destroy(tape);
    expect_dashes(&keyed, DASHES, 0.005);
}
END_TEST

START_TEST(a_refusal_fills_in_the_error)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    rtty_error error = {0};
    ck_assert(!rtty_signal_preset(&signal, "nonesuch", &error));
    ck_assert_int_eq(error.kind, RTTY_ERROR_SETTING);
    ck_assert_ptr_nonnull(strstr(error.message, "nonesuch"));
}
END_TEST

#if RELEASE_MINOR >= 2
#define EXPECT_DEFAULTS(type, initialiser)                                                         \
    do {                                                                                           \
        static const type wanted[2] = {initialiser};                                               \
        static type filled[2]; /* the second shows that nothing is written beyond the first */     \
        type##_defaults(filled, sizeof *filled);                                                   \
        ck_assert_mem_eq(filled, wanted, sizeof wanted);                                           \
    } while (0)

START_TEST(the_functions_give_the_released_defaults)
{
    EXPECT_DEFAULTS(rtty_signal, RTTY_SIGNAL_DEFAULTS);
    EXPECT_DEFAULTS(rtty_receiver_config, RTTY_RECEIVER_CONFIG_DEFAULTS);
    EXPECT_DEFAULTS(rtty_transmitter_config, RTTY_TRANSMITTER_CONFIG_DEFAULTS);
    EXPECT_DEFAULTS(rtty_keyer_config, RTTY_KEYER_CONFIG_DEFAULTS);
    EXPECT_DEFAULTS(rtty_tape_config, RTTY_TAPE_CONFIG_DEFAULTS);
    ck_assert_str_eq(rtty_version(), RTTY_VERSION);
}
END_TEST
#endif

#ifdef __GLIBC__
/* This program is linked anew, but one that was linked with the release holds these names. */
START_TEST(the_loader_finds_the_released_names)
{
    void *library = dlopen("librtty-tu.so.0", RTLD_NOW | RTLD_NOLOAD);
    ck_assert_ptr_nonnull(library);
    ck_assert_ptr_nonnull(dlvsym(library, "rtty_receiver_create", "RTTY_0"));
    dlclose(library);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_receiver_copies_the_transmitter, RTTY_DEMOD_SEQUENCE,
                        RTTY_DEMOD_CLASSIC + 1);
    tcase_add_test(tests, the_transmitter_aborts_and_begins_again);
    tcase_add_test(tests, the_keyer_repeats_a_held_dash);
    tcase_add_test(tests, the_tape_keyer_follows_recorded_dashes);
    tcase_add_test(tests, a_refusal_fills_in_the_error);
#if RELEASE_MINOR >= 2
    tcase_add_test(tests, the_functions_give_the_released_defaults);
#endif
#ifdef __GLIBC__
    tcase_add_test(tests, the_loader_finds_the_released_names);
#endif
}
