/*
 * Balloons' sentences as a format of message. A sentence is tried as it came, and if that fails its
 * CRC, so are a few of the likeliest other readings.
 */
#include <stdlib.h>
#include <string.h>

#include "code/signal.h"
#include "message/balloon/guesses.h"
#include "message/formats.h"

/* A wrong reading passes once in 65,536 tries, so a wrong sentence less than once in 10,000. */
enum { MAX_TRIES = 6 };

typedef struct {
    sentence heard; /* as it came; empty until two dollars have come */
    bool has_ended; /* `heard` has reached the end of its CRC, or of its line */
    bool follows_dollar;
    unsigned guesses_tried;
    double last_s;
    guesses readings;
    expectation expected;
} balloon;

typedef struct {
    message_sink sink;
    balloon balloons[];
} ukhas;

/* The first of the other readings that passes its check, or NULL. */
static const sentence *repair(balloon *from)
{
    const sentence *heard = &from->heard;
    const bool heard_takes_a_try =
        heard->length > 0 && (!from->has_ended || sentence_check_digits(heard) > 0);
    const unsigned most = MAX_TRIES - (unsigned)heard_takes_a_try;
    for (size_t i = 0; i < from->readings.count && from->guesses_tried < most; i++) {
        const guess *each = &from->readings.best[i];
        if (!guess_is_whole(each) || strcmp(each->reading.text, heard->text) == 0)
            continue;
        from->guesses_tried++;
        if (sentence_passes(&each->reading))
            return &each->reading;
    }
    return NULL;
}

static bool has_body(const sentence *heard)
{
    return heard->length > strlen(SENTENCE_START);
}

/* Reports the sentence in hand, if there is one, and starts afresh. `checked` may be NULL. */
static void close_sentence(ukhas *self, unsigned station, const sentence *checked)
{
    balloon *from = &self->balloons[station];
    if (checked)
        expectation_learn(&from->expected, checked);
    if (checked || has_body(&from->heard))
        sentence_report(checked ? checked : &from->heard, checked != NULL, &self->sink, station);
    from->heard = (sentence){0};
    from->has_ended = false;
    from->guesses_tried = 0;
    from->readings.count = 0;
}

/* True if the sentence ends here and passes. Two digits are its whole check only at a line end. */
static bool add_as_heard(balloon *from, const char *text)
{
    sentence *heard = &from->heard;
    if (heard->length == 0 || from->has_ended)
        return false;
    const size_t length = strlen(text);
    if (*text == '\n' || heard->length + length > SENTENCE_MOST_CHARACTERS) {
        from->has_ended = true;
        return *text == '\n' && sentence_passes(heard);
    }
    memcpy(heard->text + heard->length, text, length + 1);
    heard->length += (unsigned)length;
    from->has_ended = sentence_check_digits(heard) == CRC_DIGITS;
    return from->has_ended && sentence_passes(heard);
}

static void take_character(ukhas *self, unsigned station, const rtty_event *event)
{
    balloon *from = &self->balloons[station];
    const bool is_dollar = *event->text == '$';
    if (is_dollar && from->follows_dollar) {
        close_sentence(self, station, repair(from));
        from->heard = (sentence){from->last_s, sizeof SENTENCE_START - 1, 0, SENTENCE_START};
    } else if (add_as_heard(from, event->text)) {
        close_sentence(self, station, &from->heard);
    }
    from->follows_dollar = is_dollar;
    from->last_s = event->time_s;
    guesses_take(&from->readings, &from->expected, event);
    if (from->readings.count == 0 || !guess_is_whole(from->readings.best))
        return;
    const sentence *repaired = repair(from);
    /* A sentence unlike those expected may go on past what seemed its end, and pass as it came. */
    if (repaired || from->has_ended || from->heard.length == 0)
        close_sentence(self, station, repaired);
    from->readings.count = 0;
}

static void *create(const message_options *options, size_t stations, message_sink sink)
{
    (void)options;
    ukhas *self = calloc(1, sizeof *self + stations * sizeof *self->balloons);
    if (self)
        self->sink = sink;
    return self;
}

static void take(void *object, unsigned station, const rtty_event *event)
{
    if (event->kind == RTTY_EVENT_CHARACTER)
        take_character(object, station, event);
}

static void wait_until(void *object, unsigned station, double time_s)
{
    ukhas *self = object;
    balloon *from = &self->balloons[station];
    const bool is_open = from->heard.length > 0 || from->readings.count > 0;
    if (is_open && time_s > from->last_s + LONGEST_FADE_S)
        close_sentence(self, station, repair(from));
}

static bool suits(const rtty_signal *signal)
{
    return !signal_is_five_unit(signal) && !signal_is_morse(signal);
}

const message_format ukhas_format = {suits, false, create, take, wait_until, free};
