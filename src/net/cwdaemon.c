#include "net/cwdaemon.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "code/utf8.h"

enum { ESCAPE = 27, SPEED_STEP_WPM = 2, HALF_SPACE_UNITS = 2 };
enum { SLOWEST_WPM = 4 }; /* the protocol's own bound */
enum { HIGHEST_PITCH_HZ = 4000, LONGEST_TUNE_S = 10, LONGEST_LEAD_MS = 50 };

/* The protocol's = ( and & already have the patterns of BT, KN and AS. */
static const char *prosign_of(uint32_t character)
{
    switch (character) {
    case '*':
        return "AR";
    case '<':
        return "SK";
    case '!':
        return "SN";
    case '>':
        return "BK";
    default:
        return NULL;
    }
}

static bool has_room(const cwdaemon *self, size_t items)
{
    return self->items_put - self->items_taken + items <= CWDAEMON_ITEMS;
}

static cwdaemon_result put(cwdaemon *self, cwdaemon_item item)
{
    if (!has_room(self, 1))
        return CWDAEMON_FULL;
    item.settings = self->settings;
    self->items[self->items_put++ % CWDAEMON_ITEMS] = item;
    return CWDAEMON_TAKEN;
}

static void ask_reply(cwdaemon *self, const char *text, size_t length, const cwdaemon_peer *from)
{
    self->asked.peer = *from;
    snprintf(self->asked.text, sizeof self->asked.text, "%.*s\r\n", (int)length, text);
}

/* Returns the count of characters, or 0 if these bytes are not text. Noise must key nothing. */
static size_t decode_text(const char *bytes, uint32_t *characters)
{
    utf8_decoder decoder = {0};
    size_t count = 0;
    for (; *bytes; bytes++) {
        if (!utf8_continues(&decoder, (uint8_t)*bytes))
            return 0;
        uint32_t character = 0;
        const utf8_result result = utf8_decode(&decoder, (uint8_t)*bytes, &character);
        if (result == UTF8_PARTIAL)
            continue;
        if (character == '\t' || character == '\r' || character == '\n')
            character = ' ';
        if (result == UTF8_INVALID || unicode_is_control(character))
            return 0;
        characters[count++] = character;
    }
    return decoder.count ? 0 : count;
}

static void put_characters(cwdaemon *self, const uint32_t *characters, size_t count)
{
    double *wpm = &self->settings.style.wpm;
    unsigned extra_units = 0;
    for (size_t i = 0; i < count && characters[i] != '^'; i++) {
        const uint32_t character = characters[i];
        if (character == '+' || character == '-') {
            *wpm += character == '+' ? SPEED_STEP_WPM : -SPEED_STEP_WPM;
            *wpm = clamp(*wpm, SLOWEST_WPM, MAX_WPM);
        } else if (character == '~') {
            extra_units = HALF_SPACE_UNITS;
        } else {
            const char *letters = prosign_of(character);
            put(self, (cwdaemon_item){.kind = letters ? CWDAEMON_PROSIGN : CWDAEMON_CHARACTER,
                                      .value = character,
                                      .letters = letters,
                                      .extra_units = extra_units});
            extra_units = 0;
        }
    }
}

static cwdaemon_result take_text(cwdaemon *self, const char *text, const cwdaemon_peer *from)
{
    uint32_t characters[CWDAEMON_MAX_PACKET];
    const size_t count = decode_text(text, characters);
    if (!count)
        return CWDAEMON_IGNORED;
    const char *caret = strchr(text, '^'); /* ends the text, and asks for it back once sent */
    const bool replies = caret || *self->asked.text;
    if (!has_room(self, count + 1) ||
        (replies && self->replies_put - self->replies_taken == CWDAEMON_REPLIES))
        return CWDAEMON_FULL;

    put_characters(self, characters, count);
    if (caret)
        ask_reply(self, text, (size_t)(caret - text), from);
    if (replies) {
        self->replies[self->replies_put++ % CWDAEMON_REPLIES] = self->asked;
        *self->asked.text = '\0';
        put(self, (cwdaemon_item){.kind = CWDAEMON_REPLY});
    }
    return CWDAEMON_TAKEN;
}

/*
 * A client may lengthen the lead but not shorten it. To cwdaemon a delay of 0 means that PTT is not
 * used, and Tlf sends that as it starts. We key PTT all the same, and a lead shorter than the
 * station's own could switch an amplifier under power.
 */
static void set_lead(cwdaemon *self, double lead_ms)
{
    self->settings.lead_s = fmax(self->defaults.lead_s, fmin(lead_ms, LONGEST_LEAD_MS) / 1000);
}

/* A tune takes the place of any other, so that requests cannot add up to a long carrier. */
static cwdaemon_result take_tune(cwdaemon *self, uint32_t length_s)
{
    if (self->tuning) {
        self->retune_s = length_s;
        return CWDAEMON_RETUNE;
    }
    for (uint64_t place = self->items_taken; place < self->items_put; place++) {
        cwdaemon_item *item = &self->items[place % CWDAEMON_ITEMS];
        if (item->kind == CWDAEMON_TUNE) {
            item->value = length_s;
            return CWDAEMON_TAKEN;
        }
    }
    return put(self, (cwdaemon_item){.kind = CWDAEMON_TUNE, .value = length_s});
}

static cwdaemon_result take_setting(cwdaemon *self, char letter, const char *text)
{
    char *end = NULL;
    const double value = (double)strtol(text, &end, 10);
    cwdaemon_settings *settings = &self->settings;
    if (end == text || end[strspn(end, " ")])
        return CWDAEMON_IGNORED;

    if (letter == '2' && value >= SLOWEST_WPM && value <= MAX_WPM)
        settings->style.wpm = value;
    else if (letter == '3' && (value == 0 || (value >= MIN_TONE_HZ && value <= HIGHEST_PITCH_HZ)))
        settings->pitch_hz = value;
    else if (letter == '7' && fabs(value) <= 50)
        settings->style.weight_percent = 50 + 0.6 * value;
    else if (letter == 'd' && value >= 0)
        set_lead(self, value);
    else if (letter == 'g' && value >= 0 && value <= 100)
        settings->volume = value / 100;
    else if (letter == 'a' && (value == 0 || value == 1))
        return put(self, (cwdaemon_item){.kind = CWDAEMON_PTT, .value = (uint32_t)value});
    else if (letter == 'c' && value >= 1 && value <= LONGEST_TUNE_S)
        return take_tune(self, (uint32_t)value);
    else
        return CWDAEMON_IGNORED;
    return CWDAEMON_TAKEN;
}

void cwdaemon_discard(cwdaemon *self)
{
    self->items_taken = self->items_put;
    *self->asked.text = '\0';
}

static cwdaemon_result take_request(cwdaemon *self, const char *request, const cwdaemon_peer *from)
{
    if (*request == 'h') {
        ask_reply(self, request, strlen(request), from);
        return CWDAEMON_TAKEN;
    }
    if (!*request)
        return CWDAEMON_IGNORED;
    if (!strchr("045", *request))
        return take_setting(self, *request, request + 1);
    if (request[1])
        return CWDAEMON_IGNORED;
    if (*request == '0')
        self->settings = self->defaults;
    cwdaemon_discard(self);
    return *request == '5' ? CWDAEMON_EXIT : CWDAEMON_ABORT;
}

cwdaemon_result cwdaemon_take(cwdaemon *self, const void *packet, size_t count,
                              const cwdaemon_peer *from)
{
    if (count > CWDAEMON_MAX_PACKET)
        return CWDAEMON_IGNORED;
    /* Some clients send a string's terminator or a line end with it. */
    char text[CWDAEMON_MAX_PACKET + 1] = "";
    memcpy(text, packet, count);
    size_t length = strlen(text);
    while (length && (text[length - 1] == '\r' || text[length - 1] == '\n'))
        text[--length] = '\0';
    return *text == ESCAPE ? take_request(self, text + 1, from) : take_text(self, text, from);
}

const cwdaemon_item *cwdaemon_next_item(cwdaemon *self)
{
    return self->items_taken == self->items_put
               ? NULL
               : &self->items[self->items_taken++ % CWDAEMON_ITEMS];
}

const cwdaemon_reply *cwdaemon_next_reply(cwdaemon *self)
{
    return self->replies_taken == self->replies_put
               ? NULL
               : &self->replies[self->replies_taken++ % CWDAEMON_REPLIES];
}
