/*
 * The tape keyer's relay: evidence in, clean key events out.
 *
 * Evidence is the logarithm of the odds of a mark against a space, a moment at a time. The relay
 * changes over once enough of it has gathered, and dates the change from where it began to gather.
 * That is the Viterbi algorithm for two states: edges keep their times, and the weaker the signal,
 * the longer a blip must last to be believed.
 *
 * Noise makes the odd believable mark too. So marks are held back until they, and those soon after
 * them, add up to more than noise ever does; that is the squelch.
 */
#ifndef CW_TAPE_RELAY_H
#define CW_TAPE_RELAY_H

#include "cw/timing.h"
#include "rtty/morse.h"

/* No edge is reported later than this after its time. */
#define RELAY_DELAY_NS (1200 * NS_PER_MS)

enum { RELAY_HELD_EDGES = 64 };

/* Set the first two fields; the rest start as zeros. */
typedef struct {
    rtty_on_key *on_key;
    void *context;

    int64_t now_ns;
    bool marking;
    double doubt;          /* evidence against the present state */
    int64_t doubt_from_ns; /* when it began to gather */

    double credit;                     /* evidence that there is a signal at all */
    int64_t held_ns[RELAY_HELD_EDGES]; /* the first is a down */
    unsigned held;
    bool down; /* as reported */
} relay;

/* `evidence`, in nats, is for the time from the last step to `time_ns`. */
void relay_step(relay *self, int64_t time_ns, double evidence);
void relay_finish(relay *self);

#endif
