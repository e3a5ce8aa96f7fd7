#include "words/merger.h"

#include <string.h>

#include "code/signal.h"
#include "rx/modes.h"

/* In characters. This is two seconds, about the longest fade on a path with a spread of 0.5 Hz. */
enum { LONG_FADE = 12 };

bool merger_reads(const rtty_signal *signal)
{
    return signal_is_five_unit(signal) && mode_of(signal)->has_start_and_stop;
}

static bool remember_if_new(merger *self, const char text[WORD_SIZE])
{
    for (size_t i = 0; i < self->given_count; i++)
        if (strcmp(self->given[i], text) == 0)
            return false;
    if (self->given_count == MAX_REPEATS)
        return false;
    memcpy(self->given[self->given_count++], text, WORD_SIZE);
    return true;
}

void merger_conclude(merger *self)
{
    const over_copy *heard = &self->over;
    if (heard->length == self->merged_length)
        return;
    self->merged_length = heard->length;
    repeated_word words[MAX_REPEATS];
    const size_t count = repeats_find(heard, words);
    for (size_t i = 0; i < count && self->waiting_count < MAX_WORDS_WAITING; i++)
        if (remember_if_new(self, words[i].text))
            self->waiting[self->waiting_count++] =
                (merged_word){words[i], heard->start_s, heard->snr_db, self->signal};
}

static void close_over(merger *self)
{
    merger_conclude(self);
    self->over = (over_copy){0};
    self->merged_length = 0;
    self->given_count = 0;
}

static unsigned longest_fade(const merger *self)
{
    return repeats_may_fade_out(&self->over) ? LONG_FADE : SHORT_FADE;
}

void merger_take(merger *self, const rtty_event *event)
{
    if (event->kind == RTTY_EVENT_START &&
        !over_is_on_clock(&self->over, event, longest_fade(self)))
        close_over(self);
    if (event->kind != RTTY_EVENT_CHARACTER || !merger_reads(event->signal))
        return;
    if (!over_extend(&self->over, event, longest_fade(self))) {
        close_over(self);
        over_extend(&self->over, event, 0);
    }
    self->signal = *event->signal;
}

bool merger_next(merger *self, merged_word *next)
{
    if (self->waiting_count == 0)
        return false;
    *next = self->waiting[0];
    memmove(self->waiting, self->waiting + 1, --self->waiting_count * sizeof *self->waiting);
    return true;
}
