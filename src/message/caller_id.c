/*
 * Caller ID, as a telephone exchange sends it between rings: after a spell of mark come a type, a
 * length, the body, and a byte that brings the sum of them all to zero.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/figures.h"
#include "code/signal.h"
#include "message/formats.h"

/* A single message's body is the date and the number. A multiple one's is a list of items. */
enum { TYPE_SINGLE = 0x04, TYPE_MULTIPLE = 0x80 };
enum { TAG_DATE = 1, TAG_NUMBER = 2, TAG_NO_NUMBER = 4, TAG_NAME = 7, TAG_NO_NAME = 8, TAGS };
/* A frame and an item both open with a byte that says what it is, and a byte of length. */
enum { HEAD_BYTES = 2, DATE_BYTES = sizeof "MMDDHHMM" - 1, MAX_BYTES = HEAD_BYTES + UINT8_MAX + 1 };
/* Bytes that start further apart than this have a lead of mark between them, so a frame begins. */
#define LEAD_BITS 45.0

typedef struct {
    double start_s, last_s;
    bool follows_byte; /* the last event was a character */
    size_t count;
    uint8_t bytes[MAX_BYTES];
} frame;

typedef struct {
    message_sink sink;
    frame frames[];
} caller_id;

/* The text of a frame's items. Each is "" if it was not sent. */
typedef struct {
    char of_tag[TAGS][UINT8_MAX + 1];
} items;

static void set_item(items *found, unsigned tag, const uint8_t *value, size_t count)
{
    if (tag >= TAGS)
        return;
    for (size_t i = 0; i < count; i++)
        found->of_tag[tag][i] = (char)(value[i] >= ' ' && value[i] <= '~' ? value[i] : '?');
    found->of_tag[tag][count] = '\0';
}

/* False if the body does not have the form of its type. */
static bool read_body(unsigned type, const uint8_t *body, size_t count, items *found)
{
    if (type == TYPE_SINGLE) {
        if (count < DATE_BYTES)
            return false;
        const bool is_reason = count == DATE_BYTES + 1 && !is_digit((char)body[DATE_BYTES]);
        set_item(found, TAG_DATE, body, DATE_BYTES);
        set_item(found, is_reason ? TAG_NO_NUMBER : TAG_NUMBER, body + DATE_BYTES,
                 count - DATE_BYTES);
        return true;
    }
    size_t at = 0;
    for (; at + HEAD_BYTES <= count && at + HEAD_BYTES + body[at + 1] <= count;
         at += HEAD_BYTES + (size_t)body[at + 1])
        set_item(found, body[at], body + at + HEAD_BYTES, body[at + 1]);
    return at == count;
}

static bool is_whole(const frame *heard)
{
    return heard->count > HEAD_BYTES && heard->count == HEAD_BYTES + (size_t)heard->bytes[1] + 1;
}

static const char *reason_of(const char *code)
{
    return strcmp(code, "P") == 0 ? "private" : strcmp(code, "O") == 0 ? "unavailable" : NULL;
}

static void pass_frame(const caller_id *self, unsigned station, const frame *heard)
{
    char hex[2 * MAX_BYTES + 1] = "";
    uint8_t sum = 0;
    for (size_t i = 0; i < heard->count; i++) {
        sprintf(hex + 2 * i, "%02x", heard->bytes[i]);
        sum = (uint8_t)(sum + heard->bytes[i]);
    }
    items found = {0};
    const bool checked =
        is_whole(heard) && sum == 0 &&
        read_body(heard->bytes[0], heard->bytes + HEAD_BYTES, heard->bytes[1], &found);
    if (!checked)
        found = (items){0};
    const char *date = found.of_tag[TAG_DATE];
    char when[sizeof "MM-DD HH:MM"] = "";
    if (count_digits(date) == DATE_BYTES)
        snprintf(when, sizeof when, "%.2s-%.2s %.2s:%.2s", date, date + 2, date + 4, date + 6);
    const message_field fields[] = {
        truth_field("checked", "damaged", checked),
        text_field("number", "{}", found.of_tag[TAG_NUMBER]),
        text_field("no_number", "number {}", reason_of(found.of_tag[TAG_NO_NUMBER])),
        text_field("name", "{}", found.of_tag[TAG_NAME]),
        text_field("no_name", "name {}", reason_of(found.of_tag[TAG_NO_NAME])),
        text_field("date", NULL, date),
        text_field(NULL, "{}", when)};
    self->sink.on_message(
        self->sink.context, station,
        &(whole_message){"caller-id", heard->start_s, hex, false, fields, COUNT_OF(fields)});
}

static void close_frame(caller_id *self, unsigned station)
{
    frame *heard = &self->frames[station];
    if (heard->count > HEAD_BYTES)
        pass_frame(self, station, heard);
    heard->count = 0;
}

static void *create(const message_options *options, size_t stations, message_sink sink)
{
    (void)options;
    caller_id *self = calloc(1, sizeof *self + stations * sizeof *self->frames);
    if (self)
        self->sink = sink;
    return self;
}

static void take(void *object, unsigned station, const rtty_event *event)
{
    caller_id *self = object;
    frame *heard = &self->frames[station];
    const bool is_byte = event->kind == RTTY_EVENT_CHARACTER;
    const bool follows_lead =
        !heard->follows_byte || (event->time_s - heard->last_s) * event->signal->baud > LEAD_BITS;
    heard->follows_byte = is_byte;
    heard->last_s = event->time_s;
    if (follows_lead || !is_byte)
        close_frame(self, station);
    const bool opens = follows_lead && (event->code == TYPE_SINGLE || event->code == TYPE_MULTIPLE);
    if (!is_byte || (!opens && heard->count == 0))
        return;
    if (opens)
        heard->start_s = event->time_s;
    heard->bytes[heard->count++] = (uint8_t)event->code;
    if (is_whole(heard))
        close_frame(self, station);
}

static void wait_until(void *object, unsigned station, double time_s)
{
    caller_id *self = object;
    if (time_s > self->frames[station].last_s + LONGEST_FADE_S)
        close_frame(self, station);
}

const message_format caller_id_format = {signal_is_bytes, false, create, take, wait_until, free};
