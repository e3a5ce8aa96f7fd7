#include "station/pane.h"

#include <string.h>

#include "code/utf8.h"

void pane_remove(pane_text *text, size_t first, size_t count)
{
    text->count -= count;
    memmove(text->cells + first, text->cells + first + count,
            (text->count - first) * sizeof *text->cells);
}

void pane_add(pane_text *text, uint32_t character, text_style style)
{
    if (text->count == TEXT_CELLS)
        pane_remove(text, 0, TEXT_CELLS / 4);
    text->cells[text->count++] = (text_cell){character, style};
}

void pane_add_utf8(pane_text *text, const char *utf8, text_style style)
{
    utf8_decoder decoder = {0};
    for (const uint8_t *byte = (const uint8_t *)utf8; *byte; byte++) {
        uint32_t character = 0;
        if (!utf8_continues(&decoder, *byte))
            decoder.count = 0;
        if (utf8_decode(&decoder, *byte, &character) == UTF8_WHOLE)
            pane_add(text, character, style);
    }
}

static size_t line_start(const pane_text *text, size_t end)
{
    while (end > 0 && text->cells[end - 1].character != '\n')
        end--;
    return end;
}

size_t pane_column(const pane_text *text)
{
    return text->count - line_start(text, text->count);
}

void pane_end_line(pane_text *text)
{
    if (pane_column(text) > 0)
        pane_add(text, '\n', STYLE_PLAIN);
}

void pane_add_note(pane_text *text, const char *utf8)
{
    pane_end_line(text);
    pane_add_utf8(text, utf8, STYLE_NOTE);
    pane_end_line(text);
}

size_t pane_rows_back(const pane_text *text, size_t rows, size_t width)
{
    for (size_t end = text->count;;) {
        const size_t start = line_start(text, end);
        const size_t line_rows = (end - start) / width + 1; /* its end takes a cell too */
        if (line_rows >= rows)
            return start + (line_rows - rows) * width;
        if (start == 0)
            return 0;
        rows -= line_rows;
        end = start - 1;
    }
}
