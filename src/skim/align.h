/*
 * Aligns a word with soft decisions, by the forward-backward algorithm.
 *
 * The word is sent between spaces, with the shift codes that it needs and perhaps some idle ones,
 * and the receiver may drop a character or add one. The word's fit is its likelihood, summed over
 * all those alignments, as a share of that of the best reading: so 1 is perfect, whatever its
 * length. One pass from each end gives the fit of every word that differs from it by one edit.
 */
#ifndef SKIM_ALIGN_H
#define SKIM_ALIGN_H

#include "code/baudot.h"
#include "skim/call.h"
#include "skim/over.h"

typedef struct {
    float fit[BAUDOT_CODES];
    float spurious; /* the fit of nothing having been sent here */
    float clarity;  /* how much likelier the best reading is than a random code */
    char printed;
    char letter; /* what it would have printed in letters, or 0 */
} soft_character;

/* Each end has a space, and a place for a character that the squelch may have cut off. */
enum { MAX_SOFT_LENGTH = MAX_OVER_LENGTH + 4 };

typedef struct {
    soft_character at[MAX_SOFT_LENGTH];
    int length;
} soft_text;

void soft_text_of(soft_text *self, const over_copy *heard);

/* Where a word lies, with the space on each side. */
typedef struct {
    int start, end;
    double log_fit;
} word_copy;

enum { MAX_COPIES = MAX_SOFT_LENGTH / 3 };

/* Finds, in order, the places that are far too like the word to be chance. Returns their count. */
int align_find(const soft_text *text, const char *word, word_copy copies[MAX_COPIES]);

/* The logarithm of the fit of each edit of a word, over that of the word. */
typedef struct {
    double replaced[MAX_CALL_LENGTH][CALL_SYMBOL_COUNT];
    double inserted[MAX_CALL_LENGTH + 1][CALL_SYMBOL_COUNT]; /* at an end, with any more after it */
    double removed[MAX_CALL_LENGTH];
} edit_scores;

/* Adds what one copy says to `scores`. */
void align_edits(const soft_text *text, const char *word, word_copy copy, edit_scores *scores);

#endif
