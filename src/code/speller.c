#include "code/speller.h"

#include "code/ascii.h"

static bool is_letter_or_figure(uint32_t c)
{
    return (c >= '0' && c <= '9') || ascii_is_letter(c) || c >= 0x80;
}

static void add(speller *self, uint32_t character, spelling *out)
{
    const bool blank = character == ' ' || character == '\n' || character == '\r';
    const bool needs_space =
        self->apart == APART_ALL ||
        (self->apart == APART_LETTERS_AND_FIGURES && is_letter_or_figure(character));
    if (needs_space && self->in_word && !blank)
        out->at[out->count++] = ' ';
    out->at[out->count++] = character;
    self->in_word = !blank;
    self->apart = APART_NOTHING;
}

/* A space at either end of `ascii` is sent only if it separates the spelling from a neighbour. */
static bool add_ascii(speller *self, const char *ascii, code_has *has, const void *code,
                      spelling *out)
{
    for (const char *c = ascii; *c; c++)
        if (!has(code, (unsigned char)*c))
            return false;
    for (const char *c = ascii; *c; c++)
        if (*c == ' ')
            self->apart = c == ascii ? APART_ALL : APART_LETTERS_AND_FIGURES;
        else
            add(self, (unsigned char)*c, out);
    return true;
}

spelling speller_spell(speller *self, uint32_t character, code_has *has, const void *code)
{
    spelling out = {0};
    /* An escape sequence takes no room on a screen, so it leaves no space. A stray ESC does. */
    if (!has(code, ASCII_ESCAPE)) {
        const bool follows_escape = self->escape == ESCAPE_SEEN;
        if (is_in_escape_sequence(&self->escape, character))
            return out;
        if (follows_escape)
            self->apart = APART_ALL;
    }
    latin_spelling ascii;
    if (has(code, character)) {
        add(self, character, &out);
    } else if (!latin_spell(character, &ascii) || !add_ascii(self, ascii.text, has, code, &out)) {
        out.is_left_out = true;
        if (character != ASCII_ESCAPE)
            self->apart = APART_ALL;
    }
    return out;
}
