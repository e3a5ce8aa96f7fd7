#include "words/guesses.h"

#include <string.h>

#include "base/numbers.h"

/* A letter is tried as a space, or the reverse, if it fits this well. Less finds no more words. */
#define MIN_OTHER_FIT 0.1F

static void add_guess(guess_list *guesses, const char *word)
{
    const size_t length = strlen(word);
    bool is_new = length >= SHORTEST_WORD && strspn(word, WORD_SYMBOLS) == length &&
                  guesses->count < MAX_GUESSES;
    for (size_t i = 0; i < guesses->count; i++)
        is_new &= strcmp(guesses->at[i], word) != 0;
    if (is_new)
        memcpy(guesses->at[guesses->count++], word, length + 1);
}

/* A rare figure may be a letter whose LTRS was lost. A Russian letter is left as it is. */
static char guess_symbol(const soft_character *heard)
{
    const bool is_odd = !heard->printed || !strchr(WORD_SYMBOLS, heard->printed);
    return (char)(is_odd && (unsigned char)heard->printed < 0x80 ? heard->letter : heard->printed);
}

static bool may_be_space(const soft_character *heard, float least_fit)
{
    return heard->letter && heard->fit[BAUDOT_SPACE] >= least_fit;
}

/* The letter that a space may have been, or 0. */
static char likeliest_letter(const soft_character *heard, float least_fit)
{
    char likeliest = 0;
    for (unsigned code = 0; code < BAUDOT_CODES; code++) {
        const char letter = baudot_character(RTTY_CODE_US, code, false);
        if (letter >= 'A' && heard->fit[code] >= least_fit) {
            likeliest = letter;
            least_fit = heard->fit[code];
        }
    }
    return likeliest;
}

/* Guesses each word that starts at `first`. It may end at any doubtful space, up to a sure one. */
static void guess_from(const soft_character *first, const soft_character *end, float least_fit,
                       guess_list *guesses)
{
    char word[WORD_SIZE] = "";
    size_t length = 0;
    for (const soft_character *each = first; each < end; each++) {
        if (may_be_space(each, least_fit))
            add_guess(guesses, word);
        if (!each->letter)
            continue;
        const char next =
            (char)(each->letter >= 'A' ? guess_symbol(each) : likeliest_letter(each, least_fit));
        if (!next || length == MAX_WORD_LENGTH)
            return;
        word[length++] = next;
    }
}

void list_guesses(const soft_text *text, guess_list *guesses)
{
    /* The printed words come first, as there may not be room for all the rest. */
    static const float least_fits[] = {1, MIN_OTHER_FIT};
    const soft_character *end = text->at + text->length;
    guesses->count = 0;
    for (size_t pass = 0; pass < COUNT_OF(least_fits); pass++)
        for (const soft_character *each = text->at; each < end; each++)
            if (may_be_space(each, least_fits[pass]))
                guess_from(each + 1, end, least_fits[pass], guesses);
}
