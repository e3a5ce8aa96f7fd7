/* The words of an over as they were printed, and as they would be if a space were misread. */
#ifndef WORDS_GUESSES_H
#define WORDS_GUESSES_H

#include "words/align.h"

/* One letter between spaces comes by chance too often to be found reliably. */
enum { SHORTEST_WORD = 2 };
enum { MAX_GUESSES = 2 * MAX_COPIES };

typedef struct {
    char at[MAX_GUESSES][WORD_SIZE];
    size_t count;
} guess_list;

/* Each guess is made of WORD_SYMBOLS, and is listed once. */
void list_guesses(const soft_text *text, guess_list *guesses);

#endif
