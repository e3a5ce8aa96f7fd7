#include "ui/term/copy.h"

#include <ctype.h>
#include <string.h>

#include "ui/transcript.h"

static bool is_received(const text_cell *cell)
{
    return cell->character != '\n' && (cell->style == STYLE_PLAIN || cell->style == STYLE_DOUBTFUL);
}

/* In capitals; 0 for a cell that can be no part of a call. */
static char symbol_of(const text_cell *cell)
{
    const int capital = cell->character < 0x80 ? toupper((int)cell->character) : 0;
    return (char)(is_received(cell) && strchr(CALL_SYMBOLS, capital) ? capital : 0);
}

size_t copy_call_at(const pane_text *traffic, size_t at, bool arriving, char call[CALL_SIZE])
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

bool copy_latest_call(const pane_text *traffic, const char *own, bool arriving,
                      char call[CALL_SIZE])
{
    for (size_t at = traffic->count; at > 0; at--)
        if (copy_call_at(traffic, at - 1, arriving, call) && strcmp(call, own) != 0)
            return true;
    return false;
}

int copy_qsa(const pane_text *traffic)
{
    size_t end = traffic->count;
    while (end > 0 && !is_received(&traffic->cells[end - 1]))
        end--;
    unsigned characters = 0;
    unsigned doubtful = 0;
    for (; end > 0 && is_received(&traffic->cells[end - 1]); end--, characters++)
        doubtful += traffic->cells[end - 1].style == STYLE_DOUBTFUL;
    return characters ? qsa_of(doubtful, characters) : 0;
}
