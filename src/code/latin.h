/* Telegraph codes know little beyond A to Z: how to spell the rest, and a list of what is lost. */
#ifndef CODE_LATIN_H
#define CODE_LATIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LATIN_MAX_SPELLING = 9, OMISSIONS_NAMED = 12 };

typedef struct {
    char text[LATIN_MAX_SPELLING + 1];
} latin_spelling;

/*
 * Spells a character with other, plainer ones; false if it cannot. A letter loses its accent, and
 * an accent that stands apart is spelt "", so composed and decomposed text come out alike. A sign
 * that is spelt as a word has a space at each end.
 */
bool latin_spell(uint32_t character, latin_spelling *ascii);

/* The one character for a letter and the combining accent after it, or 0. */
uint32_t latin_compose(uint32_t letter, uint32_t accent);

/* Starts as all zeros. */
typedef struct {
    uint64_t count;
    uint32_t kinds[OMISSIONS_NAMED];
    size_t kind_count;
    bool more_kinds, has_unreadable;
    char line[256];
} omissions;

void omissions_add(omissions *list, uint32_t character);
/* One line for a warning, kept in the list; NULL if nothing was left out. */
const char *omissions_describe(omissions *list);

#endif
