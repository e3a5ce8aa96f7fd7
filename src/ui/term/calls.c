#include "ui/term/calls.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

static bool is_received(const text_cell *cell)
{
    return cell->character != '\n' && pane_style_is_received(cell->style);
}

/* The cell's character in capitals, or 0 if it cannot be part of a call. */
static char symbol_of(const text_cell *cell)
{
    const int capital = cell->character < 0x80 ? toupper((int)cell->character) : 0;
    const bool was_heard = is_received(cell) || cell->style == STYLE_MERGED;
    return (char)(was_heard && strchr(CALL_SYMBOLS, capital) ? capital : 0);
}

size_t received_call_at(const pane_text *traffic, size_t at, bool arriving, char call[CALL_SIZE])
{
    if (at > 0 && symbol_of(&traffic->cells[at - 1]))
        return 0;
    size_t length = 0;
    for (; at + length < traffic->count && symbol_of(&traffic->cells[at + length]); length++) {
        if (length == MAX_CALL_LENGTH)
            return 0;
        call[length] = symbol_of(&traffic->cells[at + length]);
    }
    call[length] = '\0';
    const bool may_grow = arriving && at + length == traffic->count;
    return !may_grow && call_is_well_formed(call) ? length : 0;
}

/* How a call was heard. Overs and lines are counted back from the end of the traffic. */
typedef struct {
    char call[CALL_SIZE];
    size_t overs_ago, lines_ago, cells_ago;
    bool follows_de, is_repeated;
} heard_call;

static bool follows_de(const pane_text *traffic, size_t at)
{
    const text_cell *cells = traffic->cells;
    while (at > 0 && cells[at - 1].character <= ' ')
        at--;
    return at >= 2 && symbol_of(&cells[at - 2]) == 'D' && symbol_of(&cells[at - 1]) == 'E' &&
           (at == 2 || !symbol_of(&cells[at - 3]));
}

static bool looks_like_a_rig(const heard_call *heard)
{
    return !heard->follows_de && call_looks_like_a_rig(heard->call);
}

static int compare_heard(const void *one, const void *other)
{
    const heard_call *a = one, *b = other;
    const size_t demerits[][2] = {
        {looks_like_a_rig(a), looks_like_a_rig(b)},
        {a->overs_ago, b->overs_ago},
        {!a->follows_de && !a->is_repeated, !b->follows_de && !b->is_repeated},
        {a->lines_ago, b->lines_ago},
        {!a->follows_de, !b->follows_de},
        {a->cells_ago, b->cells_ago}};
    for (size_t i = 0; i < COUNT_OF(demerits); i++)
        if (demerits[i][0] != demerits[i][1])
            return demerits[i][0] < demerits[i][1] ? -1 : 1;
    return 0;
}

/*
 * Adds a call to the list, and returns the new count. A call that is already listed from the same
 * over is marked as repeated instead.
 */
static size_t note_call(heard_call *list, size_t count, const heard_call *heard)
{
    for (heard_call *known = list; known < list + count; known++) {
        if (strcmp(known->call, heard->call) != 0)
            continue;
        if (known->overs_ago == heard->overs_ago) {
            known->is_repeated = true;
            known->follows_de |= heard->follows_de;
        }
        return count;
    }
    list[count] = *heard;
    return count + 1;
}

void rank_received_calls(const pane_text *traffic, const char *own, bool arriving,
                         call_choices *choices)
{
    heard_call list[MAX_CALL_CHOICES], heard = {0};
    size_t count = 0;
    for (size_t at = traffic->count; at-- > 0 && count < MAX_CALL_CHOICES; heard.cells_ago++) {
        const text_cell *cell = &traffic->cells[at];
        heard.lines_ago += cell->character == '\n';
        heard.overs_ago += cell->character == '\n' && cell->style == STYLE_SENT;
        if (received_call_at(traffic, at, arriving, heard.call) && strcmp(heard.call, own) != 0) {
            heard.follows_de = follows_de(traffic, at);
            heard.is_repeated = cell->style == STYLE_MERGED;
            count = note_call(list, count, &heard);
        }
    }
    qsort(list, count, sizeof *list, compare_heard);
    for (choices->count = 0; choices->count < count; choices->count++)
        memcpy(choices->calls[choices->count], list[choices->count].call, CALL_SIZE);
}

static bool is_offered(const call_choices *choices, const char *call)
{
    for (size_t i = 0; i < choices->count; i++)
        if (strcmp(choices->calls[i], call) == 0)
            return true;
    return false;
}

static void offer(call_choices *choices, const char call[CALL_SIZE])
{
    if (choices->count < MAX_CALL_CHOICES && !is_offered(choices, call))
        memcpy(choices->calls[choices->count++], call, CALL_SIZE);
}

void put_callers_first(const caller_list *callers, call_choices *choices)
{
    if (callers->count == 1 && is_offered(choices, callers->at[0].call))
        return;
    const call_choices printed = *choices;
    choices->count = 0;
    for (size_t i = 0; i < callers->count; i++)
        offer(choices, callers->at[i].call);
    for (size_t i = 0; i < printed.count; i++)
        offer(choices, printed.calls[i]);
}
