#include "message/navtex.h"

#include <stdlib.h>

#include "base/numbers.h"

typedef struct {
    navtex_receiver shared;
    message_sink sink;
    size_t used; /* readers from this one up have heard nothing */
    navtex_reader readers[];
} navtex;

static void pass_character(void *context, unsigned station, navtex_character character)
{
    const message_sink *sink = &((navtex *)context)->sink;
    sink->on_text(sink->context, station, (char[]){character.sign, '\0'}, character.time_s,
                  character.doubtful);
}

static void pass_message(void *context, unsigned station, const navtex_message *message)
{
    const message_sink *sink = &((navtex *)context)->sink;
    const navtex_header *header = &message->header;
    const message_field fields[] = {
        {"station", header->station ? FIELD_TEXT : FIELD_UNKNOWN,
         .text = (char[]){header->station, '\0'}},
        {"subject", header->subject ? FIELD_TEXT : FIELD_UNKNOWN,
         .text = (char[]){header->subject, '\0'}},
        {"number", header->number >= 0 ? FIELD_NUMBER : FIELD_UNKNOWN, .number = header->number},
        {"errors", FIELD_NUMBER, .number = message->error_share, .decimals = 4},
        {"complete", FIELD_TRUTH, .number = message->complete}};
    sink->on_message(sink->context, station,
                     &(whole_message){message->start_s, message->text, fields, COUNT_OF(fields)});
}

static void *create(const void *options, size_t stations, message_sink sink)
{
    navtex *self = calloc(1, sizeof *self + stations * sizeof *self->readers);
    if (!self)
        return NULL;
    self->shared.choice = *(const navtex_choice *)options;
    self->shared.on_character = pass_character;
    self->shared.on_message = pass_message;
    self->shared.context = self;
    self->sink = sink;
    return self;
}

static void take(void *object, unsigned station, const rtty_event *event)
{
    navtex *self = object;
    navtex_reader *reader = &self->readers[station];
    reader->owner = &self->shared;
    reader->channel = station;
    self->used = station < self->used ? self->used : station + 1;
    if (event->kind == RTTY_EVENT_START)
        navtex_reader_resume(reader, event->time_s);
    else if (event->kind == RTTY_EVENT_END)
        navtex_reader_pause(reader);
    else if (*event->text)
        navtex_reader_take(reader, (navtex_character){*event->text, event->time_s,
                                                      event->confidence < DOUBTFUL_CONFIDENCE});
}

static void wait_until(void *object, double time_s)
{
    navtex *self = object;
    for (size_t i = 0; i < self->used; i++)
        navtex_reader_wait(&self->readers[i], time_s);
}

const message_format navtex_format = {create, take, wait_until, free};
