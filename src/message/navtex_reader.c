#include "message/navtex_reader.h"

#include <math.h>
#include <string.h>

#include "code/sitor.h"
#include "message/message.h"

/* Text that goes on within a unit of when it was due has lost nothing. */
#define SEAMLESS_PAIRS (1.0 / PAIR_UNITS)

static size_t count_lost(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == LOST_SIGN;
    return count;
}

static void close_message(navtex_reader *self, bool has_end)
{
    navtex_message *message = &self->message;
    if (!self->in_message)
        return;
    self->in_message = false;
    message->complete = self->has_header && has_end;
    message->error_share = ((double)count_lost(message->text) + self->missed) /
                           ((double)message->length + self->missed);
    if (self->hiding || !(self->has_header || has_end))
        return;
    const navtex_history *had = &self->owner->had;
    if (message->complete && !self->owner->choice.repeats)
        navtex_remember(had->memory, message->header, message->error_share,
                        had->origin_s + self->last_s);
    self->owner->on_message(self->owner->context, self->station, message);
}

static void open_message(navtex_reader *self, navtex_header header, double time_s)
{
    const navtex_choice *choice = &self->owner->choice;
    const navtex_history *had = &self->owner->had;
    close_message(self, false);
    self->in_message = true;
    self->has_header = false;
    self->hiding =
        !navtex_is_chosen(header, choice->stations, choice->subjects) ||
        (!choice->repeats && navtex_is_repeat(had->memory, header, had->origin_s + time_s));
    self->missed = 0;
    self->message.header = header;
    self->message.start_s = time_s;
    self->message.length = 0;
}

static char sure_sign(navtex_character character)
{
    return (char)(character.doubtful ? LOST_SIGN : character.sign);
}

/* Gives out the oldest character that is held, and adds it to any message. */
static void pass_first(navtex_reader *self)
{
    navtex_message *message = &self->message;
    const navtex_character character = self->held[0];
    memmove(self->held, self->held + 1, --self->held_count * sizeof character);
    /* The line ends that follow a hidden message are hidden too. */
    self->hiding &= self->in_message || character.sign == '\n';
    if (!self->in_message && character.sign != '\n' && self->owner->choice.headless)
        open_message(self, (navtex_header){.number = -1}, character.time_s);
    if (!self->hiding)
        self->owner->on_character(self->owner->context, self->station, character);
    if (!self->in_message)
        return;
    message->sure_text[message->length] = sure_sign(character);
    message->text[message->length++] = character.sign;
    message->text[message->length] = message->sure_text[message->length] = '\0';
    const bool has_end = navtex_has_ended(message->text, message->length);
    if (has_end || message->length == NAVTEX_MOST_CHARACTERS)
        close_message(self, has_end);
}

static bool may_hold_header(const navtex_reader *self)
{
    char text[NAVTEX_HEADER_LENGTH] = {0};
    for (size_t i = 0; i < self->held_count; i++)
        text[i] = self->held[i].sign;
    return navtex_may_be_header(text, self->held_count);
}

/* A doubtful letter is not trusted, since a wrong one could hide this message or a later one. */
static navtex_header read_held_header(const navtex_reader *self)
{
    char text[NAVTEX_HEADER_LENGTH];
    for (size_t i = 0; i < NAVTEX_HEADER_LENGTH; i++)
        text[i] = sure_sign(self->held[i]);
    return navtex_read_header(text);
}

static void hold(navtex_reader *self, navtex_character character)
{
    self->held[self->held_count++] = character;
    while (!may_hold_header(self))
        pass_first(self);
    if (self->held_count < NAVTEX_HEADER_LENGTH)
        return;
    open_message(self, read_held_header(self), self->held->time_s);
    self->has_header = true;
    navtex_reader_pause(self);
}

void navtex_reader_take(navtex_reader *self, navtex_character character)
{
    self->last_s = character.time_s;
    if (!character.sign)
        return;
    if (self->follows_gap && self->in_message && character.sign != LOST_SIGN) {
        self->missed = fmax(0, self->missed - 1);
        hold(self, (navtex_character){LOST_SIGN, character.time_s, true});
    }
    self->follows_gap = false;
    hold(self, character);
}

void navtex_reader_pause(navtex_reader *self)
{
    while (self->held_count > 0)
        pass_first(self);
}

void navtex_reader_resume(navtex_reader *self, double time_s)
{
    navtex_reader_wait(self, time_s);
    const double missed = (time_s - self->last_s) * SITOR_BAUD / PAIR_UNITS - 1;
    self->missed += fmax(0, round(missed));
    self->follows_gap |= fabs(missed) > SEAMLESS_PAIRS;
}

void navtex_reader_wait(navtex_reader *self, double time_s)
{
    if (time_s > self->last_s + LONGEST_FADE_S)
        close_message(self, false);
}
