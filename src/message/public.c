/* rtty/message.h: every format of message behind one reader, which checks what it is given. */
#include "rtty/message.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/sized.h"
#include "message/formats.h"
#include "rtty/band.h"

/* A character prints far less than this, even as a Morse prosign. */
enum { MAX_TEXT_BYTES = 32 };

struct rtty_message_reader {
    rtty_message_reader_config config;
    place_list *places;
    message_options options;
    void *formats;          /* the reader that any_format makes */
    unsigned stations_used; /* one more than the highest station that has given an event */
};

static const rtty_field unknown_field = {.name = "", .text = "", .number = NAN};

const rtty_field *rtty_message_field(const rtty_message *message, const char *name)
{
    for (size_t i = 0; name && i < message->field_count; i++)
        if (strcmp(message->fields[i]->name, name) == 0)
            return message->fields[i];
    return &unknown_field;
}

static rtty_field public_field(const message_field *field)
{
    rtty_field out = unknown_field;
    out.name = field->name;
    out.type = (rtty_field_type)field->type;
    if (field->type == FIELD_TEXT) {
        out.text = field->text;
    } else if (field->type == FIELD_NUMBER || field->type == FIELD_TRUTH) {
        out.number = field->number;
    } else if (field->type != FIELD_UNKNOWN) {
        out.count = field->count;
        out.texts = field->texts;
        out.positions = field->positions;
    }
    return out;
}

static void pass_message(void *context, unsigned station, const whole_message *message)
{
    const rtty_message_reader *reader = context;
    rtty_field fields[MAX_FIELDS];
    const rtty_field *pointers[MAX_FIELDS];
    size_t count = 0;
    for (size_t i = 0; i < message->field_count && count < MAX_FIELDS; i++) {
        if (!message->fields[i].name)
            continue;
        fields[count] = public_field(&message->fields[i]);
        pointers[count] = &fields[count];
        count++;
    }
    reader->config.on_message(
        reader->config.context,
        &(rtty_message){message->kind, station, message->start_s, message->text, count, pointers});
}

static bool check_config(const rtty_message_reader_config *config, rtty_error *error)
{
    if (!config->on_message)
        return refuse(error, "a message reader needs somewhere to report: set on_message");
    if (!config->places && config->places_bytes > 0)
        return refuse(error, "places_bytes is set without places: set both, or neither");
    return check_range(error, "a station count", config->stations, 1, RTTY_BAND_MAX_STATIONS, "");
}

static bool load_places(rtty_message_reader *reader, rtty_error *error)
{
    if (!reader->config.places)
        return true;
    rtty_error cause;
    reader->places = place_list_create(reader->config.places, reader->config.places_bytes, &cause);
    return reader->places || failure(error, "the list of places: %.400s", cause.message);
}

static bool assemble(rtty_message_reader *reader, rtty_error *error)
{
    if (!load_places(reader, error))
        return false;
    /* The caller is given every NAVTEX message, and can choose among them by their fields. */
    reader->options = (message_options){
        .navtex = {NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, .repeats = true, .headless = true},
        .places = reader->places};
    reader->formats =
        any_format.create(&reader->options, reader->config.stations,
                          (message_sink){.on_message = pass_message, .context = reader});
    return reader->formats || out_of_memory(error);
}

rtty_message_reader *rtty_message_reader_create(const rtty_message_reader_config *config,
                                                rtty_error *error)
{
    rtty_message_reader_config asked = RTTY_MESSAGE_READER_CONFIG_DEFAULTS;
    if (!sized_copy(&asked, config, error) || !check_config(&asked, error))
        return NULL;
    rtty_message_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        out_of_memory(error);
        return NULL;
    }
    reader->config = asked;
    if (assemble(reader, error))
        return reader;
    rtty_message_reader_destroy(reader);
    return NULL;
}

/* The limits on a told signal are not applied, since a measured one may lie just outside them. */
static bool is_plausible(const rtty_event *event, const rtty_signal *signal)
{
    return (unsigned)event->kind <= RTTY_EVENT_END && isfinite(event->time_s) &&
           isfinite(event->confidence) && strnlen(event->text, MAX_TEXT_BYTES) < MAX_TEXT_BYTES &&
           signal->baud > 0 && isfinite(signal->baud) && signal->stop_units >= 0 &&
           isfinite(signal->stop_units);
}

/* Also copies the event's signal to *signal, since an older caller's struct may be shorter. */
static bool check_event(const rtty_message_reader *reader, const rtty_event *event,
                        rtty_signal *signal, rtty_error *error)
{
    if (!event || !event->signal || !event->text)
        return refuse(error, "the event, its signal or its text is NULL: push a receiver's event");
    if (!sized_copy(signal, event->signal, error))
        return false;
    if (!is_plausible(event, signal))
        return refuse(error, "the event's kind, time, confidence, text, speed or stop is "
                             "impossible: push it as the receiver gave it");
    if (signal->verbatim)
        return refuse(error, "messages are not read from verbatim text: turn that off");
    return event->station < reader->config.stations ||
           refuse(error, "station %u is too high for this reader: make it for more than %u",
                  event->station, reader->config.stations);
}

bool rtty_message_reader_push(rtty_message_reader *reader, const rtty_event *event,
                              rtty_error *error)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    if (!check_event(reader, event, &signal, error))
        return false;
    /* An older caller's copy of an event may end with bit_llr, so nothing beyond that is read. */
    rtty_event own = {0};
    memcpy(&own, event, offsetof(rtty_event, bit_llr) + sizeof own.bit_llr);
    own.signal = &signal;
    if (own.station >= reader->stations_used)
        reader->stations_used = own.station + 1;
    any_format.wait(reader->formats, own.station, own.time_s);
    any_format.take(reader->formats, own.station, &own);
    return true;
}

void rtty_message_reader_advance(rtty_message_reader *reader, double time_s)
{
    for (unsigned station = 0; station < reader->stations_used; station++)
        any_format.wait(reader->formats, station, time_s);
}

void rtty_message_reader_finish(rtty_message_reader *reader)
{
    rtty_message_reader_advance(reader, INFINITY);
}

void rtty_message_reader_destroy(rtty_message_reader *reader)
{
    if (!reader)
        return;
    if (reader->formats)
        any_format.destroy(reader->formats);
    place_list_destroy(reader->places);
    free(reader);
}
