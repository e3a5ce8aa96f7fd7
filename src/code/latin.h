/* Telegraph codes have little beyond A to Z. This spells other characters in plain ASCII. */
#ifndef CODE_LATIN_H
#define CODE_LATIN_H

#include <stdbool.h>
#include <stdint.h>

enum { LATIN_MAX_SPELLING = 9 };

typedef struct {
    char text[LATIN_MAX_SPELLING + 1];
} latin_spelling;

/*
 * Spells a character with other, plainer ones; false if it cannot. A letter loses its accent, and a
 * combining accent is spelt as the empty string, so composed and decomposed text come out alike. A
 * sign that is spelt as a word has a space at each end.
 */
bool latin_spell(uint32_t character, latin_spelling *ascii);

/* The precomposed character for a letter and a combining accent, or 0 if there is none. */
uint32_t latin_compose(uint32_t letter, uint32_t accent);

#endif
