/*
 * An over: what one sender sent without a break, as soft decisions.
 *
 * The receiver may run a CQ and its answer together, when they are close in time and frequency. But
 * a machine sends on a steady clock, and the next sender's clock is not in step with it. So a gap
 * of a few whole characters is a fade, whose places are kept, and any other gap ends the over. A
 * typist keeps no clock, and may pause at will. In Morse an over ends with any gap longer than a
 * word space. Morse is stored as the five-unit codes of its letters, so that the same alignment
 * serves both modes.
 */
#ifndef WORDS_OVER_H
#define WORDS_OVER_H

#include <stdint.h>

#include "rtty/receiver.h"

enum { CODE_BITS = 5, MAX_OVER_LENGTH = 128 };

typedef struct {
    uint8_t code;
    uint8_t doubts[CODE_BITS]; /* the odds that each bit is wrong, where UINT8_MAX is evens */
    uint8_t unrelated;         /* the chance that it is an outlier, where UINT8_MAX is certain */
    char printed;              /* or 0 */
    bool lost;                 /* the clock ticked, but nothing was copied */
} over_character;

/* Starts as all zeros. */
typedef struct {
    double start_s, end_s;
    double mark_hz, snr_db, baud; /* means over the characters that were copied */
    bool is_morse;
    unsigned copied;
    unsigned clocked; /* how many copied characters followed the one before with no gap */
    unsigned length;
    over_character characters[MAX_OVER_LENGTH];
} over_copy;

/* In characters. A longer gap could hide a change to a sender whose clock agrees by chance. */
enum { SHORT_FADE = 2 };

/* Whether an event comes just when a character is due, with at most `longest_fade` missed. */
bool over_is_on_clock(const over_copy *self, const rtty_event *event, unsigned longest_fade);
/*
 * Adds a five-unit or Morse character, bridging a fade of up to `longest_fade` characters. If the
 * character belongs to a new over, returns false and leaves this over unchanged.
 */
bool over_extend(over_copy *self, const rtty_event *event, unsigned longest_fade);

#endif
