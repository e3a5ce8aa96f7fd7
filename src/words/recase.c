#include "words/recase.h"

#include <string.h>

/* Each symbol may need a shift, and a rival may add one. */
enum { MAX_CODES = 2 * MAX_WORD_LENGTH + 1 };

typedef struct {
    unsigned at[MAX_CODES];
    size_t count;
} code_string;

typedef struct {
    void (*on_rival)(void *context, const char *rival);
    void *context;
} rival_sink;

static bool is_shift(unsigned code)
{
    return code == BAUDOT_FIGS || code == BAUDOT_LTRS;
}

static code_string encode(const char *word)
{
    code_string sent = {0};
    for (baudot_case shift = CASE_LETTERS; *word; word++) {
        unsigned code = 0;
        baudot_case needed = shift;
        baudot_find(RTTY_CODE_US, *word, &code, &needed);
        if (needed != shift)
            sent.at[sent.count++] = needed == CASE_FIGURES ? BAUDOT_FIGS : BAUDOT_LTRS;
        sent.at[sent.count++] = code;
        shift = needed;
    }
    return sent;
}

/* False if the codes spell no word, or a shift among them does nothing. */
static bool decode(const code_string *sent, char word[MAX_CODES + 1])
{
    const unsigned *codes = sent->at;
    const size_t count = sent->count;
    bool figures = false;
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_shift(codes[i]))
            word[length++] = baudot_character(RTTY_CODE_US, codes[i], figures);
        else if (figures == (codes[i] == BAUDOT_FIGS) || i + 1 == count || is_shift(codes[i + 1]))
            return false;
        else
            figures = !figures;
    }
    word[length] = '\0';
    return length <= MAX_WORD_LENGTH && strspn(word, WORD_SYMBOLS) == length;
}

static void give(const rival_sink *sink, const code_string *sent)
{
    char rival[MAX_CODES + 1];
    if (decode(sent, rival))
        sink->on_rival(sink->context, rival);
}

/*
 * Gives the rivals in which a later shift undoes the one at `first`. The later shift either
 * replaces a code, as if it was misread, or is inserted, as if it was taken for idling.
 */
static void give_shifted_back(const rival_sink *sink, const code_string *sent, size_t first)
{
    for (size_t at = first + 2; at < sent->count && !is_shift(sent->at[at]); at++) {
        code_string back = *sent;
        back.at[at] = sent->at[first] == BAUDOT_FIGS ? BAUDOT_LTRS : BAUDOT_FIGS;
        give(sink, &back);
        memcpy(back.at + at + 1, sent->at + at, (back.count++ - at) * sizeof *back.at);
        give(sink, &back);
    }
}

void recase_rivals(const char *word, void (*on_rival)(void *context, const char *rival),
                   void *context)
{
    const rival_sink sink = {on_rival, context};
    const code_string own = encode(word);
    for (size_t at = 0; at < own.count; at++) {
        code_string sent = own;
        for (sent.at[at] = 0; sent.at[at] < BAUDOT_CODES; sent.at[at]++) {
            if (is_shift(sent.at[at]) != is_shift(own.at[at]))
                give(&sink, &sent);
            if (is_shift(sent.at[at]) && !is_shift(own.at[at]))
                give_shifted_back(&sink, &sent, at);
        }
    }
}
