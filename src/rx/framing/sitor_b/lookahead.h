/*
 * Keeps the printer in the right case. A character that is lost may have been a shift, and so it
 * waits for the next few codes. If they show that the case has changed, it goes out with the code
 * of that shift: the printer obeys it, and prints the star all the same.
 */
#ifndef RX_FRAMING_SITOR_B_LOOKAHEAD_H
#define RX_FRAMING_SITOR_B_LOOKAHEAD_H

#include "rx/copy/copier.h"

/*
 * Two or three words, or 2.2 s. That nearly always holds a shift, or a letter whose figure is not a
 * digit.
 */
enum { LOOKAHEAD_CODES = 16 };

/* Starts as all zeros, except for `out`. */
typedef struct {
    copier *out;
    double figures_chance; /* after all that has gone out */
    size_t count;
    frame waiting[1 + LOOKAHEAD_CODES];
} lookahead;

static inline bool is_lost(const frame *character)
{
    return character->confidence <= 0;
}

void lookahead_take(lookahead *self, const frame *character);
/* Gives out all that is waiting. */
void lookahead_flush(lookahead *self);

#endif
