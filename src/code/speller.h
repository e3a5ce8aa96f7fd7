/*
 * The speller turns any character into characters that a given code can send.
 *
 * A character goes as itself if it can, or else in plain letters (É as E), or else by its name (+
 * as PLUS). Failing those, it is left out. A name is sent as a word of its own, and a character
 * that is left out leaves a space, so that 14.080+5 can never go out as 14.0805.
 */
#ifndef CODE_SPELLER_H
#define CODE_SPELLER_H

#include "code/latin.h"
#include "code/text.h"

/* Whether `code` can send the character as it is. */
typedef bool code_has(const void *code, uint32_t character);

/* Which characters need a space before them, if one of them comes next. */
typedef enum { APART_NOTHING, APART_LETTERS_AND_FIGURES, APART_ALL } apartness;

/* Starts as all zeros. */
typedef struct {
    escape_state escape;
    bool in_word;
    apartness apart;
} speller;

typedef struct {
    uint32_t at[LATIN_MAX_SPELLING + 1];
    size_t count;
    bool is_left_out;
} spelling;

/* Call with every character of a text in turn. Only a separating space is ever delayed. */
spelling speller_spell(speller *self, uint32_t character, code_has *has, const void *code);

#endif
