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
    unsigned opening_sent; /* how many codes of the opening CR LF have gone */
    unsigned n_run_length; /* how many letters N have just gone in a row */
    bool message_ended;    /* NNNN has been sent on this line */
    bool rx_is_next;
    unsigned repeats[WAITING_REPEATS]; /* symbols that await an RX slot, oldest first */
} emission;

/* Either time may be RTTY_USUAL_TIME. Neither is made shorter than a receiver needs. */
void emission_init(emission *self, double baud, double lead_s, double tail_s);
void emission_begin(emission *self);
/* Gives the next slot, or false once the emission is over. `ending` says no more will be typed. */
bool emission_next(emission *self, keyboard *keys, bool ending, unsigned *pattern);

#endif
