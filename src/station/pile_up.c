#include "station/pile_up.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "station/tuning.h"

/* Callers spread by 150 Hz to stand out, and a shift of 200 Hz moves the centre 15 Hz more. */
static const double FURTHEST_CALLER_HZ = 170;
/*
 * A silence this long ends a pile-up: the callers have been waiting through somebody else's over.
 */
static const double LONGEST_SILENCE_S = 5;
/* A call that was printed only once is listed if it is likelier right than wrong. */
static const double MIN_CONFIDENCE = 0.5;

static void remove_caller(caller_list *list, size_t index)
{
    memmove(list->at + index, list->at + index + 1, (--list->count - index) * sizeof *list->at);
}

static void insert_caller(caller_list *list, const heard_caller *caller)
{
    size_t index = 0;
    while (index < list->count && list->at[index].snr_db >= caller->snr_db)
        index++;
    if (index == MAX_CALLERS)
        return;
    list->count += list->count < MAX_CALLERS;
    memmove(list->at + index + 1, list->at + index, (list->count - 1 - index) * sizeof *list->at);
    list->at[index] = *caller;
}

/* The index of the caller that `over` has named, or the list's count if it has named nobody. */
static size_t index_of_over(const caller_list *list, unsigned over)
{
    size_t index = 0;
    while (index < list->count && list->at[index].over != over)
        index++;
    return index;
}

/* Lists `caller` for the reader's over. Only a merged call replaces one that the over has named. */
static void name_caller(pile_up *self, const caller_reader *from, heard_caller caller)
{
    if (!call_is_well_formed(caller.call) || strcmp(caller.call, self->own_call) == 0 ||
        strcmp(caller.call, from->addressed) == 0)
        return;
    caller_list *list = &self->list;
    if (self->is_closed || from->over_start_s > self->heard_s + LONGEST_SILENCE_S) {
        list->count = 0;
        self->heard_s = from->over_start_s;
        self->is_closed = false;
    }
    caller.over = from->over;
    const size_t named = index_of_over(list, from->over);
    if (named < list->count && (list->at[named].is_merged || !caller.is_merged))
        return;
    for (size_t i = list->count; i-- > 0;)
        if (i == named || strcmp(list->at[i].call, caller.call) == 0)
            remove_caller(list, i);
    insert_caller(list, &caller);
}

static void read_merged(pile_up *self, caller_reader *from)
{
    for (merged_word next; merger_next(&from->repeats, &next);) {
        heard_caller caller = {
            .snr_db = next.snr_db, .centre_hz = centre_hz_of(&next.signal), .is_merged = true};
        memcpy(caller.call, next.word.text, CALL_SIZE);
        if (!call_looks_like_a_rig(caller.call))
            name_caller(self, from, caller);
    }
}

/* After DE, a call that the over has already given turns out to be that of the station called. */
static void read_de(pile_up *self, caller_reader *from)
{
    const size_t named = index_of_over(&self->list, from->over);
    if (named < self->list.count && !*from->addressed) {
        memcpy(from->addressed, self->list.at[named].call, CALL_SIZE);
        remove_caller(&self->list, named);
    }
}

static void end_word(pile_up *self, caller_reader *from)
{
    const size_t length = from->word_length;
    from->word_length = 0;
    if (length == 0 || length > MAX_CALL_LENGTH)
        return;
    heard_caller caller = {.snr_db = from->snr_db, .centre_hz = from->centre_hz};
    memcpy(caller.call, from->word, length);
    const bool is_de = strcmp(caller.call, "DE") == 0;
    if (is_de)
        read_de(self, from);
    else if (from->word_confidence >= MIN_CONFIDENCE &&
             (from->follows_de || !call_looks_like_a_rig(caller.call)))
        name_caller(self, from, caller);
    from->follows_de = is_de;
}

static void read_character(pile_up *self, caller_reader *from, const rtty_event *event)
{
    const char symbol = (char)toupper((unsigned char)*event->text);
    from->snr_db = event->snr_db;
    from->centre_hz = centre_hz_of(event->signal);
    if (symbol && !strchr(CALL_SYMBOLS, symbol)) {
        end_word(self, from);
    } else if (symbol) {
        if (from->word_length == 0)
            from->word_confidence = 1;
        if (from->word_length < MAX_CALL_LENGTH)
            from->word[from->word_length] = symbol;
        from->word_length++;
        from->word_confidence *= event->confidence;
    }
}

static void begin_over(pile_up *self, caller_reader *from, double start_s)
{
    end_word(self, from);
    from->over = ++self->over_count;
    from->over_start_s = start_s;
    from->follows_de = false;
    *from->addressed = '\0';
}

void pile_up_take(pile_up *self, const rtty_event *event, const rtty_signal *tuned)
{
    caller_reader *from = &self->readers[event->station];
    if (event->kind == RTTY_EVENT_END) {
        end_word(self, from);
        merger_conclude(&from->repeats);
        read_merged(self, from);
    }
    if (event->kind == RTTY_EVENT_END ||
        fabs(centre_hz_of(event->signal) - centre_hz_of(tuned)) > FURTHEST_CALLER_HZ)
        return;

    merger_take(&from->repeats, event);
    read_merged(self, from); /* the words of any over that this event has closed */
    /* The merger knows where the receiver has run two senders together, or cut one in two. */
    const bool has_overs = merger_reads(event->signal);
    if (has_overs ? from->repeats.over.copied == 1 : event->kind == RTTY_EVENT_START)
        begin_over(self, from, event->time_s);
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    read_character(self, from, event);
    if (index_of_over(&self->list, from->over) < self->list.count)
        self->heard_s = fmax(self->heard_s, event->time_s);
}

void pile_up_close(pile_up *self)
{
    self->is_closed = true;
}
