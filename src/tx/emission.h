/*
 * A SITOR-B emission: codes in, the pattern of each slot out.
 *
 * It opens with phasing and a line end, at which a ship's receiver starts to print. It idles on
 * phasing, so that a receiver can join at any pause, and ends with alpha.
 */
#ifndef TX_EMISSION_H
#define TX_EMISSION_H

#include "code/sitor.h"
#include "tx/keyboard.h"

enum { WAITING_REPEATS = REPEAT_SLOTS / 2 + 1 };

typedef struct {
    double pair_s;
    int lead_pairs, tail_pairs;

    int phasing_owed, alphas_sent;
    unsigned opening_sent; /* of the line end's two codes */
    unsigned letters_n;    /* in a row */
    bool message_ended;    /* on this line */
    bool rx_is_next;
    unsigned repeats[WAITING_REPEATS]; /* symbols, the oldest first */
} emission;

/* Either time may be RTTY_USUAL_TIME. Neither is made shorter than a receiver needs. */
void emission_init(emission *self, double baud, double lead_s, double tail_s);
void emission_begin(emission *self);
/* With `ending`, no more will be typed. False once it is over. */
bool emission_next(emission *self, keyboard *keys, bool ending, unsigned *pattern);

#endif
