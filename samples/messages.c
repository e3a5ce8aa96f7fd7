/*
 * The message reader by example: prints the fields of each NAVTEX message, weather report,
 * balloon's sentence or alert in mono float samples from standard input.
 *
 *     cc messages.c -o messages $(pkg-config --cflags --libs rtty-tu)
 *     sox weather.wav -t f32 -r 48000 -c 1 - | ./messages
 */
#include <stdio.h>
#include <stdlib.h>

#include <rtty/message.h>
#include <rtty/receiver.h>

enum { RATE_HZ = 48000, BLOCK_SAMPLES = 4096 };

static void print_field(const rtty_field *field)
{
    printf("  %s:", field->name);
    if (field->type == RTTY_FIELD_TEXT)
        printf(" %s", field->text);
    if (field->type == RTTY_FIELD_NUMBER)
        printf(" %.8g", field->number);
    if (field->type == RTTY_FIELD_TRUTH)
        printf(" %s", field->number != 0 ? "yes" : "no");
    for (size_t i = 0; field->type == RTTY_FIELD_TEXTS && i < field->count; i++)
        printf(" %s", field->texts[i]);
    for (size_t i = 0; field->type == RTTY_FIELD_POSITIONS && i < field->count; i++)
        printf(" %.4f,%.4f", field->positions[i].latitude, field->positions[i].longitude);
    putchar('\n');
}

static void print_message(void *context, const rtty_message *message)
{
    (void)context;
    puts(message->kind);
    for (size_t i = 0; i < message->field_count; i++)
        if (message->fields[i]->type != RTTY_FIELD_UNKNOWN)
            print_field(message->fields[i]);
}

static void pass_event(void *reader, const rtty_event *event)
{
    rtty_error error;
    if (!rtty_message_reader_push((rtty_message_reader *)reader, event, &error))
        fprintf(stderr, "%s\n", error.message);
}

static rtty_receiver *create_receiver(rtty_message_reader *reader, rtty_error *error)
{
    rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    told.code = RTTY_CODE_ANY;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.on_event = pass_event;
    config.context = reader;
    return rtty_receiver_create(&told, &config, error);
}

int main(void)
{
    rtty_message_reader_config config = RTTY_MESSAGE_READER_CONFIG_DEFAULTS;
    config.on_message = print_message;

    rtty_error error;
    rtty_message_reader *reader = rtty_message_reader_create(&config, &error);
    rtty_receiver *receiver = reader ? create_receiver(reader, &error) : NULL;
    if (!receiver) {
        fprintf(stderr, "%s\n", error.message);
        rtty_message_reader_destroy(reader);
        return EXIT_FAILURE;
    }

    float samples[BLOCK_SAMPLES];
    for (size_t count; (count = fread(samples, sizeof *samples, BLOCK_SAMPLES, stdin)) > 0;) {
        rtty_receiver_push(receiver, samples, count);
        rtty_message_reader_advance(reader, rtty_receiver_report(receiver)->audio_s);
    }
    rtty_receiver_finish(receiver);
    rtty_message_reader_finish(reader);
    rtty_receiver_destroy(receiver);
    rtty_message_reader_destroy(reader);
    return ferror(stdin) || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
