/* Random text for learning to copy Morse. */
#ifndef CW_PRACTICE_H
#define CW_PRACTICE_H

#include <stdint.h>

typedef enum {
    PRACTICE_KOCH,   /* groups of five from the first characters of Koch's method */
    PRACTICE_GROUPS, /* groups of five letters and figures */
    PRACTICE_CALLS   /* made-up call signs */
} practice_kind;

enum { KOCH_MIN_CHARACTERS = 2, KOCH_MAX_CHARACTERS = 41, PRACTICE_WORD_BYTES = 12 };

typedef struct {
    practice_kind kind;
    unsigned characters; /* for PRACTICE_KOCH: from KOCH_MIN_CHARACTERS to KOCH_MAX_CHARACTERS */
    uint64_t state;      /* any seed, which gives the same words on every machine */
} practice_lesson;

void practice_next_word(practice_lesson *self, char word[PRACTICE_WORD_BYTES]);

#endif
