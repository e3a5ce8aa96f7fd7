/*
 * The library by example: prints the RTTY in mono float samples from standard input.
 *
 *     cc decode.c -o decode $(pkg-config --cflags --libs rtty-tu)
 *     sox ham.wav -t f32 -r 48000 -c 1 - | ./decode
 *
 * If the library is under a private prefix, first put PREFIX/lib/pkgconfig in PKG_CONFIG_PATH and
 * PREFIX/lib in LD_LIBRARY_PATH.
 */
#include <stdio.h>
#include <stdlib.h>

#include <rtty/receiver.h>

enum { BLOCK_SAMPLES = 4096 };

static void print_event(void *context, const rtty_event *event)
{
    (void)context;
    if (event->kind == RTTY_EVENT_START)
        fprintf(stderr, "mark %.0f Hz, space %.0f Hz, %.1f Bd\n", event->signal->mark_hz,
                event->signal->space_hz, event->signal->baud);
    if (event->kind == RTTY_EVENT_CHARACTER)
        fputs(event->text, stdout);
}

int main(void)
{
    const rtty_signal told = RTTY_SIGNAL_DEFAULTS; /* nothing: the receiver finds it all */
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = 48000;
    config.on_event = print_event;

    rtty_error error;
    rtty_receiver *receiver = rtty_receiver_create(&told, &config, &error);
    if (!receiver) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }

    float samples[BLOCK_SAMPLES];
    for (size_t count; (count = fread(samples, sizeof *samples, BLOCK_SAMPLES, stdin)) > 0;)
        rtty_receiver_push(receiver, samples, count);
    rtty_receiver_finish(receiver);
    rtty_receiver_destroy(receiver);
    return ferror(stdin) || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
