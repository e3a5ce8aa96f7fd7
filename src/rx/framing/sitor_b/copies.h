/*
 * Weighs a character's two copies together, and says how likely the result is to be right.
 *
 * A slot's scores suppose that it holds our sender, in Gaussian noise. But it may be a stray: the
 * work of a crash, of another station, or of another moment if samples were lost. So no slot is
 * believed beyond the chance of that, and two clear copies that disagree decide nothing.
 */
#ifndef RX_FRAMING_SITOR_B_COPIES_H
#define RX_FRAMING_SITOR_B_COPIES_H

#include "rx/framing/sitor_b/slot.h"

/* What the last pairs have shown. Starts as all zeros. */
typedef struct {
    double stray_share; /* of their slots, as a running mean */
    double text_chance; /* that the last pair was text, and not a service signal */
    /* For this many more pairs, a change of sender may be what made the copies disagree. */
    int suspect_pairs;
} copy_history;

typedef struct {
    unsigned pair; /* the likeliest */
    /*
     * Its five-unit code, or SITOR_PHASING for any service signal. The confidence is the chance
     * that this is right; or 0 if that is too little, and the character is lost.
     */
    frame read;
    bool is_foreign; /* another sender has covered both slots */
} weighed_pair;

weighed_pair copies_weigh(copy_history *self, const slot_scores *dx, const slot_scores *rx);

#endif
