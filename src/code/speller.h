/*
 * The speller: any character in, those that a code has out.
 *
 * A character goes as itself if it can, else in plain letters (É as E), else by its name (+ as
 * PLUS), else not at all. A name stands apart as a word, and what is left out leaves a space, so
 * that 14.080+5 can never go out as 14.0805.
 */
#ifndef CODE_SPELLER_H
#define CODE_SPELLER_H

#include "code/latin.h"
#include "code/text.h"

/* Whether `code` can send the character as it is. */
typedef bool code_has(const void *code, uint32_t character);

/* What must be kept apart from the text so far. */
typedef enum { APART_NOTHING, APART_LETTERS_AND_FIGURES, APART_ALL } apartness;

/* Starts as all zeros. */
typedef struct {
    terminal_code escape;
    bool in_word;
    apartness apart;
} speller;

typedef struct {
    uint32_t at[LATIN_MAX_SPELLING + 1];
    size_t count;
    bool is_left_out;
} spelling;

/* Give it every character of a text in turn. Nothing is held back but a space. */
spelling speller_spell(speller *self, uint32_t character, code_has *has, const void *code);

#endif
