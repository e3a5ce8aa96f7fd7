/*
 * The callers of the last pile-up, from the events of a receiver that copies every signal.
 *
 * Each over names one caller. The first call that is copied clearly is listed at once. If the over
 * repeats a call, the merged copies of that call replace it. A call before DE belongs to the
 * station that is being called, and is not listed. A new pile-up begins with the first call after a
 * silence, or after our own over.
 */
#ifndef STATION_PILE_UP_H
#define STATION_PILE_UP_H

#include "words/merger.h"

typedef struct {
    char call[CALL_SIZE];
    double snr_db, centre_hz;
    unsigned over; /* the serial number of the over that named this caller */
    bool is_merged;
} heard_caller;

/* If there are more callers than this, the strongest are kept. */
enum { MAX_CALLERS = 8 };

typedef struct {
    heard_caller at[MAX_CALLERS]; /* the strongest first */
    size_t count;
} caller_list;

/* What is being read of one of the receiver's stations. */
typedef struct {
    merger repeats;
    unsigned over;
    double over_start_s;
    double snr_db, centre_hz; /* at its last character */
    char word[CALL_SIZE];
    size_t word_length; /* may be more than `word` holds */
    double word_confidence;
    bool follows_de;
    char addressed[CALL_SIZE];
} caller_reader;

/* Starts as all zeros, but for `own_call`. */
typedef struct {
    const char *own_call; /* our own call is never listed */
    caller_list list;
    bool is_closed; /* the next call begins a new list */
    double heard_s; /* when the last of its callers was on the air */
    unsigned over_count;
    caller_reader readers[RTTY_MAX_STATIONS];
} pile_up;

/* Only a caller whose tones lie near those of `tuned` is listed. */
void pile_up_take(pile_up *self, const rtty_event *event, const rtty_signal *tuned);
/*
 * Ends the pile-up. The list is kept until the next call is heard, and the times of later events
 * may start again from 0.
 */
void pile_up_close(pile_up *self);

#endif
