/*
 * The header of an alert in SAME: who sends it, what has happened, where, for how long, and when.
 *
 *     ZCZC-ORG-EEE-PSSCCC-PSSCCC+TTTT-JJJHHMM-LLLLLLLL-
 *
 * It has no checksum, so a part that holds a doubtful character is unknown, and spoils no other.
 */
#include "code/same.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/figures.h"
#include "code/signal.h"
#include "message/formats.h"

/* A wrong letter here is another alert, so more is asked of each than of running text. */
#define MIN_CONFIDENCE 0.99

/* Each part has a fixed length, and a hyphen or a plus before it. */
enum { CODE_BYTES = 3, PLACE_BYTES = 6, DURATION_BYTES = 4, TIME_BYTES = 7, SENDER_BYTES = 8 };
enum { FIRST_PLACE = SAME_WORD_BYTES + 2 * (1 + CODE_BYTES), MAX_PLACES = 31 };

typedef struct {
    double start_s;
    size_t count;
    char text[SAME_MAX_BYTES + 1];
} header;

typedef struct {
    message_sink sink;
    header headers[];
} same_reader;

typedef struct {
    char text[SENDER_BYTES + 1];
} part;

/* The part that follows the `sign` at `at`; or "" if it is cut off or in doubt. */
static part part_at(const header *heard, size_t at, char sign, size_t length)
{
    part found = {""};
    if (at + length >= heard->count || (heard->text[at] != sign && heard->text[at] != LOST_SIGN) ||
        memchr(heard->text + at + 1, LOST_SIGN, length))
        return found;
    memcpy(found.text, heard->text + at + 1, length);
    return found;
}

static part figures_at(const header *heard, size_t at, char sign, size_t length)
{
    const part found = part_at(heard, at, sign, length);
    return count_digits(found.text) == length ? found : (part){""};
}

static const char *originator_name(const char *code)
{
    static const char *const names[][2] = {{"WXR", "the weather service"},
                                           {"CIV", "a civil authority"},
                                           {"EAS", "a broadcaster"},
                                           {"PEP", "the national warning system"}};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(code, names[i][0]) == 0)
            return names[i][1];
    return code;
}

static bool is_test(const char *event)
{
    return strcmp(event, "RWT") == 0 || strcmp(event, "RMT") == 0 || strcmp(event, "NPT") == 0 ||
           strcmp(event, "DMO") == 0;
}

/* The list of places ends at a plus. A doubtful plus is known by the hyphen after the duration. */
static bool ends_places(const header *heard, size_t at)
{
    return at + 1 + DURATION_BYTES >= heard->count || heard->text[at] == '+' ||
           heard->text[at + 1 + DURATION_BYTES] == '-';
}

static double minutes_of(const char *hhmm)
{
    const long number = strtol(hhmm, NULL, 10);
    const long hours = number / 100;
    return *hhmm && number % 100 < 60 ? (double)(60 * hours + number % 100) : NAN;
}

static void pass_header(const same_reader *self, unsigned station, header *heard)
{
    part places[MAX_PLACES];
    const char *place_texts[MAX_PLACES];
    size_t count = 0;
    size_t at = FIRST_PLACE;
    bool is_whole = true;
    for (size_t n = 0; n < MAX_PLACES && !ends_places(heard, at); n++, at += 1 + PLACE_BYTES) {
        places[count] = figures_at(heard, at, '-', PLACE_BYTES);
        place_texts[count] = places[count].text;
        is_whole &= *places[count].text != '\0';
        count += *places[count].text != '\0';
    }
    const part originator = part_at(heard, SAME_WORD_BYTES, '-', CODE_BYTES);
    const part event = part_at(heard, SAME_WORD_BYTES + 1 + CODE_BYTES, '-', CODE_BYTES);
    const double minutes = minutes_of(figures_at(heard, at, '+', DURATION_BYTES).text);
    const part issued = figures_at(heard, at += 1 + DURATION_BYTES, '-', TIME_BYTES);
    part sender = part_at(heard, at += 1 + TIME_BYTES, '-', SENDER_BYTES);
    /* Whatever follows the last hyphen is noise. */
    heard->text[min_size(heard->count, at + 1 + SENDER_BYTES + 1)] = '\0';
    for (size_t end = strlen(sender.text); end > 0 && sender.text[end - 1] == ' ';)
        sender.text[--end] = '\0';
    is_whole &= *originator.text && *event.text && count > 0 && !isnan(minutes) && *issued.text &&
                *sender.text;

    char when[sizeof "day JJJ at HH:MM UTC"] = "";
    if (*issued.text)
        snprintf(when, sizeof when, "day %.3s at %.2s:%.2s UTC", issued.text, issued.text + 3,
                 issued.text + 5);
    const message_field fields[] = {
        truth_field("complete", "damaged", is_whole),
        text_field("event", is_test(event.text) ? "{}, a test" : "{}", event.text),
        text_field("originator", NULL, originator.text),
        text_field(NULL, "from {}", originator_name(originator.text)),
        {"places", "for {}", count ? FIELD_TEXTS : FIELD_UNKNOWN, .texts = place_texts,
         .count = count},
        text_field("issued", NULL, issued.text),
        text_field(NULL, "{}", when),
        number_field("minutes", "holds for {} minutes", minutes, 0),
        text_field("sender", "sent by {}", sender.text)};
    self->sink.on_message(
        self->sink.context, station,
        &(whole_message){"same", heard->start_s, heard->text, false, fields, COUNT_OF(fields)});
}

static void *create(const message_options *options, size_t stations, message_sink sink)
{
    (void)options;
    same_reader *self = calloc(1, sizeof *self + stations * sizeof *self->headers);
    if (self)
        self->sink = sink;
    return self;
}

/* Each header is a transmission of its own. So is the NNNN after an alert, which is ignored. */
static void take(void *object, unsigned station, const rtty_event *event)
{
    same_reader *self = object;
    header *heard = &self->headers[station];
    if (event->kind != RTTY_EVENT_CHARACTER) {
        if (heard->count > SAME_WORD_BYTES)
            pass_header(self, station, heard);
        *heard = (header){.start_s = event->time_s};
    } else if (heard->count < SAME_MAX_BYTES) {
        const bool is_sure = event->confidence > MIN_CONFIDENCE && *event->text >= ' ';
        heard->text[heard->count++] = (char)(is_sure ? *event->text : LOST_SIGN);
    }
}

/* The receiver gives a header's characters and their END together, so none is ever left open. */
static void wait_until(void *object, unsigned station, double time_s)
{
    (void)object;
    (void)station;
    (void)time_s;
}

const message_format same_format = {signal_is_same_alert, false, create, take, wait_until, free};
