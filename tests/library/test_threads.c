/* The rules for threads in rtty/library.h, tried by a host that has threads and FFTW of its own. */
#include <fftw3.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "rtty/morse.h"
#include "rtty/receiver.h"
#include "rtty/signal.h"
#include "rtty/transmitter.h"
#include "support/suite.h"

enum { THREADS = 3, RATE_HZ = 8000, BLOCK_SAMPLES = 512, TEXT_BYTES = 64 };
/* What musl gives a thread unless it is asked for more. */
enum { STACK_BYTES = 128 * 1024 };

static pthread_t start_thread(void *(*work)(void *), void *context)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, STACK_BYTES), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, work, context), 0);
    pthread_attr_destroy(&attributes);
    return thread;
}

static void *plan_until(void *finished)
{
    enum { LARGEST_POINTS = 2048 };
    static float samples[LARGEST_POINTS];
    static fftwf_complex bins[LARGEST_POINTS / 2 + 1];
    for (int points = 2; !*(atomic_bool *)finished; points = points % LARGEST_POINTS + 2)
        fftwf_destroy_plan(fftwf_plan_dft_r2c_1d(points, samples, bins, FFTW_ESTIMATE));
    return NULL;
}

static void ignore_key(void *context, int64_t time_ns, bool down)
{
    (void)context, (void)time_ns, (void)down;
}

static void print_event(void *text, const rtty_event *event)
{
    const size_t length = strlen(text);
    if (event->kind == RTTY_EVENT_CHARACTER)
        snprintf((char *)text + length, TEXT_BYTES - length, "%s", event->text);
}

static rtty_receiver *receiver_into(void *text, double rate_hz)
{
    const rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = rate_hz;
    config.on_event = print_event;
    config.context = text;
    rtty_receiver *receiver = rtty_receiver_create(&told, &config, NULL);
    ck_assert_ptr_nonnull(receiver);
    return receiver;
}

START_TEST(the_host_may_plan_while_objects_come_and_go)
{
    enum { ROUNDS = 200, RATE_STEP_HZ = 200 };
    atomic_bool finished = false;
    const pthread_t planner = start_thread(plan_until, &finished);
    for (int round = 0; round < ROUNDS; round++) {
        rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
        config.rate_hz = RATE_HZ + round * RATE_STEP_HZ;
        config.on_key = ignore_key;
        rtty_tape *tape = rtty_tape_create(&config, NULL);
        ck_assert_ptr_nonnull(tape);
        rtty_tape_destroy(tape);
        rtty_receiver_destroy(receiver_into(NULL, config.rate_hz));
    }
    finished = true;
    pthread_join(planner, NULL);
}
END_TEST

typedef struct {
    char sent[TEXT_BYTES], copied[TEXT_BYTES];
} circuit;

static void *send_and_copy(void *context)
{
    circuit *self = context;
    const rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    rtty_transmitter *transmitter = rtty_transmitter_create(&signal, &config, NULL);
    ck_assert_ptr_nonnull(transmitter);
    rtty_transmitter_write(transmitter, self->sent, strlen(self->sent));
    rtty_transmitter_end(transmitter);

    rtty_receiver *receiver = receiver_into(self->copied, RATE_HZ);
    float samples[BLOCK_SAMPLES];
    for (size_t count; (count = rtty_transmitter_pull(transmitter, samples, BLOCK_SAMPLES)) > 0;)
        rtty_receiver_push(receiver, samples, count);
    rtty_receiver_finish(receiver);
    rtty_receiver_destroy(receiver);
    rtty_transmitter_destroy(transmitter);
    return NULL;
}

START_TEST(each_thread_copies_its_own_signal)
{
    circuit circuits[THREADS] = {0};
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        snprintf(circuits[i].sent, TEXT_BYTES, "RYRY CQ CQ DE N%dCALL K\n", i);
        threads[i] = start_thread(send_and_copy, &circuits[i]);
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        ck_assert_str_eq(circuits[i].copied, circuits[i].sent);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_host_may_plan_while_objects_come_and_go);
    tcase_add_test(tests, each_thread_copies_its_own_signal);
}
