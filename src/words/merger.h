/*
 * The merger takes one station's characters, and gives the words that the station repeats.
 *
 * The receiver may end a weak over in a fade and take it up again. So an over is merged whenever it
 * may have ended, but is kept; if it goes on it is merged anew, and gives only the words that it
 * had not given.
 */
#ifndef WORDS_MERGER_H
#define WORDS_MERGER_H

#include "words/repeats.h"

typedef struct {
    repeated_word word;
    /* These describe the over that held the word. */
    double start_s, snr_db;
    rtty_signal signal;
} merged_word;

enum { MAX_WORDS_WAITING = 32 };

/* Starts as all zeros. */
typedef struct {
    over_copy over;
    rtty_signal signal;
    unsigned merged_length; /* of the over, when it was last merged */
    char given[MAX_REPEATS][WORD_SIZE];
    size_t given_count;
    merged_word waiting[MAX_WORDS_WAITING];
    size_t waiting_count;
} merger;

/* Only the start-stop five-unit codes are merged. */
bool merger_reads(const rtty_signal *signal);
void merger_take(merger *self, const rtty_event *event);
/* Call when the over may have ended. Merges it as it stands. */
void merger_conclude(merger *self);
/* Gives the next word that is waiting, or false. Words that find no room to wait are lost. */
bool merger_next(merger *self, merged_word *next);

#endif
