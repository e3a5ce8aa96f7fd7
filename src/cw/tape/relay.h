/*
 * The tape keyer's relay: log-likelihood ratios of a mark against a space in, key events out.
 *
 * It sums the evidence against its present state, changes over once that is enough, and dates the
 * change from where the sum began. That is Page's cumulative sum, or the Viterbi algorithm for two
 * states: edges keep their times, and the weaker the signal, the longer a blip must last to count.
 *
 * Noise makes a believable mark now and then. So a squelch holds marks back until their evidence,
 * with that of the marks soon after them, adds up to more than noise ever gives.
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
    double last_llr;
    bool marking;
    double change_llr;      /* the sum of the evidence against the present state */
    int64_t change_from_ns; /* when that sum began */

    double signal_llr;                 /* the sum of the evidence that there is a signal at all */
    int64_t held_ns[RELAY_HELD_EDGES]; /* edges not yet reported; the first is a key-down */
    unsigned held;
    bool down; /* the state last reported */
} relay;

/* `llr`, in nats, is for the time from the last step to `time_ns`. */
void relay_step(relay *self, int64_t time_ns, double llr);
void relay_finish(relay *self);

#endif
