/* NAVTEX as a format of message. */
#include <stdlib.h>

#include "base/numbers.h"
#include "code/signal.h"
#include "message/formats.h"

typedef struct {
    navtex_receiver shared;
    message_sink sink;
    position positions[NAVTEX_MOST_CHARACTERS / SHORTEST_POSITION];
    navtex_reader readers[];
} navtex;

static void pass_character(void *context, unsigned station, navtex_character character)
{
    const message_sink *sink = &((navtex *)context)->sink;
    if (sink->on_text)
        sink->on_text(sink->context, station, (char[]){character.sign, '\0'}, character.time_s,
                      character.doubtful);
}

static void pass_message(void *context, unsigned station, const navtex_message *message)
{
    navtex *self = context;
    const navtex_header *header = &message->header;
    const message_field fields[] = {
        text_field("station", "station {}", (char[]){header->station, '\0'}),
        text_field("subject", "subject {}", (char[]){header->subject, '\0'}),
        text_field(NULL, "{}", navtex_subject_name(header->subject)),
        number_field("number", "number {}", header->number >= 0 ? (double)header->number : NAN, 0),
        number_field("errors", NULL, message->error_share, 4),
        truth_field("complete", "cut off", message->complete),
        {"positions", "at {}", FIELD_POSITIONS, DEGREE_DECIMALS, .positions = self->positions,
         .count = positions_find(message->sure_text, self->positions)}};
    self->sink.on_message(self->sink.context, station,
                          &(whole_message){NAVTEX_KIND, message->start_s, message->text, true,
                                           fields, COUNT_OF(fields)});
}

static void *create(const message_options *options, size_t stations, message_sink sink)
{
    navtex *self = calloc(1, sizeof *self + stations * sizeof *self->readers);
    if (!self)
        return NULL;
    self->shared =
        (navtex_receiver){options->navtex, options->navtex_had, pass_character, pass_message, self};
    self->sink = sink;
    return self;
}

static void take(void *object, unsigned station, const rtty_event *event)
{
    navtex *self = object;
    navtex_reader *reader = &self->readers[station];
    reader->owner = &self->shared;
    reader->station = station;
    if (event->kind == RTTY_EVENT_START)
        navtex_reader_resume(reader, event->time_s);
    else if (event->kind == RTTY_EVENT_END)
        navtex_reader_pause(reader);
    else
        navtex_reader_take(reader, (navtex_character){*event->text, event->time_s,
                                                      event->confidence < DOUBTFUL_CONFIDENCE});
}

static void wait_until(void *object, unsigned station, double time_s)
{
    navtex_reader_wait(&((navtex *)object)->readers[station], time_s);
}

const message_format navtex_format = {signal_is_sitor, true, create, take, wait_until, free};
