/*
 * An over as the fit of every code at every place. A code's fit is its likelihood divided by that
 * of the best reading there, so it runs from 0 to 1.
 */
#ifndef WORDS_SOFT_TEXT_H
#define WORDS_SOFT_TEXT_H

#include "code/baudot.h"
#include "words/over.h"

/* The fit of a slip: a character that is dropped or added, with no trace in the timing. */
#define SLIP_FIT 1e-4

typedef struct {
    float fit[BAUDOT_CODES];
    float spurious; /* the fit of nothing having been sent here */
    float clarity;  /* how much likelier the best reading is than a random code */
    char printed;
    char letter; /* what it would have printed in letters, or 0 */
} soft_character;

/* Each end has a space, and places for characters that the squelch may have cut off. */
enum { MAX_CUT_OFF = 8, MAX_SOFT_LENGTH = MAX_OVER_LENGTH + 2 * (1 + MAX_CUT_OFF) };

typedef struct {
    soft_character at[MAX_SOFT_LENGTH];
    int length;
} soft_text;

/* What may be wrong with an over, beyond what its soft decisions admit. */
typedef struct {
    /* The chance that a character is unrelated to what was sent, however sure its bits seem. */
    float outlier_chance;
    int most_cut_off;  /* characters from each end: 1 to MAX_CUT_OFF */
    float cut_off_fit; /* the fit of each character that was cut off */
    float pause_fit;   /* the fit of a pause, in a place that was lost in a fade */
} over_faults;

void soft_text_of(soft_text *self, const over_copy *heard, over_faults faults);
/* Keeps only what is ruled out: a fit of `least_fit` or more becomes 1, and any other SLIP_FIT. */
void soft_text_harden(soft_text *self, float least_fit);
/* Clears the places from `start` up to `end`, so that no word can be found in them. */
void soft_text_blank(soft_text *self, int start, int end);

#endif
