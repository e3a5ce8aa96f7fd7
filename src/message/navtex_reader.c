#include "message/navtex_reader.h"

#include <math.h>
#include <string.h>

#include "code/sitor.h"

/* After this long with no signal, a message has been cut off. */
#define LONGEST_FADE_S 60.0

static size_t count_of(const char *text, char sign)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == sign;
    return count;
}

static void close_message(navtex_reader *self, bool complete)
{
    navtex_message *message = &self->message;
    if (!self->in_message)
        return;
    self->in_message = false;
    message->complete = complete;
    message->error_share = ((double)count_of(message->text, '*') + self->missed) /
                           ((double)message->length + self->missed);
    if (self->hiding)
        return;
    if (complete)
        navtex_remember(&self->owner->memory, message->header, message->error_share, self->last_s);
    self->owner->on_message(self->owner->context, self->channel, message);
}

static void open_message(navtex_reader *self, navtex_header header, double time_s)
{
    const navtex_choice *choice = &self->owner->choice;
    close_message(self, false);
    self->in_message = true;
    self->hiding = !navtex_is_chosen(header, choice->stations, choice->subjects) ||
                   (!choice->repeats && navtex_is_repeat(&self->owner->memory, header, time_s));
    self->missed = 0;
    self->message.header = header;
    self->message.start_s = time_s;
    self->message.length = 0;
}

/* One of its letters may be lost, if it has a line to itself. */
static bool has_ended(const navtex_message *message)
{
    const size_t length = strlen(NAVTEX_END);
    if (message->length < NAVTEX_HEADER_LENGTH + length)
        return false;
    const char *last = message->text + message->length - length;
    const size_t right = count_of(last, NAVTEX_END[0]);
    return right == length || (right == length - 1 && strchr(last, '*') && last[-1] == '\n');
}

static void pass_first(navtex_reader *self)
{
    navtex_message *message = &self->message;
    const navtex_character character = self->held[0];
    memmove(self->held, self->held + 1, --self->held_count * sizeof character);
    /* The line ends after a message go with it. */
    self->hiding &= self->in_message || character.sign == '\n';
    if (!self->hiding)
        self->owner->on_character(self->owner->context, self->channel, character);
    if (!self->in_message)
        return;
    message->text[message->length++] = character.sign;
    message->text[message->length] = '\0';
    if (has_ended(message) || message->length == NAVTEX_MOST_CHARACTERS)
        close_message(self, has_ended(message));
}

static void spell_held(const navtex_reader *self, char *text)
{
    for (size_t i = 0; i < self->held_count; i++)
        text[i] = self->held[i].sign;
}

void navtex_reader_take(navtex_reader *self, navtex_character character)
{
    char text[NAVTEX_HEADER_LENGTH] = {0};
    self->last_s = character.time_s;
    self->held[self->held_count++] = character;
    for (spell_held(self, text); !navtex_may_be_header(text, self->held_count);
         spell_held(self, text))
        pass_first(self);
    if (self->held_count < NAVTEX_HEADER_LENGTH)
        return;
    open_message(self, navtex_read_header(text), self->held->time_s);
    navtex_reader_pause(self);
}

void navtex_reader_pause(navtex_reader *self)
{
    while (self->held_count > 0)
        pass_first(self);
}

void navtex_reader_resume(navtex_reader *self, double time_s)
{
    navtex_reader_wait(self, time_s);
    self->missed += fmax(0, round((time_s - self->last_s) * SITOR_BAUD / PAIR_UNITS) - 1);
}

void navtex_reader_wait(navtex_reader *self, double time_s)
{
    if (time_s > self->last_s + LONGEST_FADE_S)
        close_message(self, false);
}
