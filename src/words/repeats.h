/*
 * The words that an over repeats, each from the sum of its copies' soft decisions.
 *
 * Every word that was printed is a guess. It is edited a character at a time, for as long as that
 * makes it likelier that the over repeats it. A copy that clearly has another spelling, as 002 has
 * beside 001, is another word and is left out. The word with most evidence takes its copies, and
 * the search goes on in what remains. No word is known beforehand.
 */
#ifndef WORDS_REPEATS_H
#define WORDS_REPEATS_H

#include "words/align.h"

/* A word that is less likely than this to be right is not given. */
#define MIN_REPEAT_PROBABILITY 0.9

typedef struct {
    char text[WORD_SIZE];
    unsigned copies;
    double probability; /* that it was repeated, and is spelt as it was sent */
} repeated_word;

/* Two copies of two letters, with their spaces, take six places. */
enum { MAX_REPEATS = MAX_OVER_LENGTH / 6 };

/* Whether the over is so weak that the squelch may close on it in any fade. */
bool repeats_may_fade_out(const over_copy *heard);
/* Gives the repeated words in the order of their first copies, and returns their count. */
size_t repeats_find(const over_copy *heard, repeated_word words[MAX_REPEATS]);

#endif
