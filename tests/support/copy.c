#include "support/copy.h"

#include <stdio.h>
#include <stdlib.h>

static void print_event(void *page, const rtty_event *event)
{
    if (event->kind == RTTY_EVENT_CHARACTER)
        fputs(event->text, page);
}

char *copy_recording(const recording *audio, const rtty_signal *told, rtty_receiver_config config)
{
    char *text = NULL;
    size_t length = 0;
    FILE *page = open_memstream(&text, &length);
    config.rate_hz = audio->rate_hz;
    config.on_event = print_event;
    config.context = page;
    rtty_error error = {.message = "out of memory"};
    rtty_receiver *receiver = page ? rtty_receiver_create(told, &config, &error) : NULL;
    if (!receiver) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    rtty_receiver_push(receiver, audio->samples, audio->count);
    rtty_receiver_finish(receiver);
    rtty_receiver_destroy(receiver);
    fclose(page);
    return text;
}
