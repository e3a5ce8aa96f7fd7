/*
 * An over: what one sender sent without a break, as soft decisions.
 *
 * The receiver may run a CQ and its answer together, when they are close in time and frequency.
 * But a machine sends on a steady clock, and the next sender's is another. So a gap of just one
 * or two characters is a fade, whose places are kept, and any other gap ends the over. A typist
 * keeps no clock, and may pause at will.
 */
#ifndef SKIM_OVER_H
#define SKIM_OVER_H

#include <stdint.h>

#include "rtty/receiver.h"

enum { CODE_BITS = 5, MAX_OVER_LENGTH = 128 };

typedef struct {
    uint8_t code;
    uint8_t doubts[CODE_BITS]; /* the odds that each bit is wrong, where UINT8_MAX is evens */
    char printed;              /* or 0 */
    bool lost;                 /* the clock ticked, but nothing was copied */
} over_character;

/* Starts as all zeros. */
typedef struct {
    double start_s, end_s;
    double mark_hz, snr_db, baud; /* means over the characters that were copied */
    unsigned copied;
    unsigned clocked; /* how many of those followed the one before at once */
    unsigned length;
    over_character characters[MAX_OVER_LENGTH];
} over_copy;

/* Takes a five-unit character. False if it belongs to a new over, and this one is as it was. */
bool over_extend(over_copy *self, const rtty_event *event);

#endif
