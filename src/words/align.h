/*
 * Aligns a word with soft decisions, by the forward-backward algorithm.
 *
 * The word is sent between spaces, with the shift codes that it needs and perhaps some idle ones,
 * and the receiver may drop a character or add one. A "fit" is a likelihood divided by that of the
 * best reading of the same characters, so a perfect fit is 1, whatever the length. A word's fit is
 * summed over all its alignments. One pass from each end gives the fit of every word that differs
 * from it by one edit.
 */
#ifndef WORDS_ALIGN_H
#define WORDS_ALIGN_H

#include "words/call.h"
#include "words/soft_text.h"

enum { MAX_WORD_LENGTH = MAX_CALL_LENGTH, WORD_SIZE = MAX_WORD_LENGTH + 1 };

/* Where a word lies, with the space on each side. */
typedef struct {
    int start, end;
    double log_fit;
} word_copy;

enum { MAX_COPIES = MAX_SOFT_LENGTH / 3 };

/*
 * Finds, in order, the places where the word is `least_odds` times likelier than random codes.
 * Returns their count.
 */
int align_find_like(const soft_text *text, const char *word, double least_odds,
                    word_copy copies[MAX_COPIES]);
/* Like align_find_like(), with odds so high that chance hardly ever passes for a copy. */
int align_find(const soft_text *text, const char *word, word_copy copies[MAX_COPIES]);

typedef struct {
    double log_odds;      /* of two or more copies anywhere, against random codes */
    double log_odds_once; /* of just one copy, against random codes */
    int copies;           /* the likeliest number of copies */
} repetition;

/* Aligns the whole over at once, so a copy too poor to find alone counts if it follows another. */
repetition align_repeats(const soft_text *text, const char *word);

/* The symbols of a call, and the punctuation that all the tables of figures share. */
#define WORD_SYMBOLS CALL_SYMBOLS "-?.,:()"
enum { MAX_SYMBOLS = sizeof WORD_SYMBOLS - 1 };

/* For each edit of a word, the logarithm of its fit over the word's own. The scores start as 0. */
typedef struct {
    const char *symbols; /* those of WORD_SYMBOLS that an edit may bring in */
    double replaced[MAX_WORD_LENGTH][MAX_SYMBOLS];
    double inserted[MAX_WORD_LENGTH + 1][MAX_SYMBOLS]; /* at an end, more symbols may follow */
    double removed[MAX_WORD_LENGTH];
} edit_scores;

/* Adds the evidence of one copy to `scores`. */
void align_edits(const soft_text *text, const char *word, word_copy copy, edit_scores *scores);

/* A rival may be one longer than MAX_WORD_LENGTH. */
typedef void rival_callback(void *context, const char *rival, double log_fit);

/* Gives once each word that is one edit away, unless it fits too badly to matter. */
void align_rivals(const char *word, const edit_scores *scores, rival_callback *on_rival,
                  void *context);

#endif
