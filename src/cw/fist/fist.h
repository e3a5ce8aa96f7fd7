/*
 * Following a sender's fist: where its marks lie, which are dashes, and which spaces end letters.
 *
 * No threshold suits everyone, and a running average of the dot goes wrong for good once it has
 * mistaken one. So this is a beam search for the likeliest reading of the whole timing. Each path
 * through the code (code_tree.h) learns the sender's habits from its own reading (habits.h), and is
 * judged by how well they foretell what comes next. Between words it may suppose a new speed or a
 * new sender.
 *
 * Key-down and key-up are not decided beforehand. The search is given runs in which one or the
 * other is likelier, with the evidence for each. A path may overrule a run at the cost of that
 * evidence, or of a glitch (glitches.h), so the timing and the characters are found together.
 *
 * An element is reported as soon as all likely paths agree on it, so clear sending prints at once
 * and doubtful sending waits for what follows, but never for more than a few seconds.
 */
#ifndef CW_FIST_FIST_H
#define CW_FIST_FIST_H

#include "cw/fist/reading.h"

/* Marks and spaces take turns, and the first is a space. */
typedef struct {
    bool is_mark;
    double end_s;
    float evidence; /* its log-likelihood ratio, in nats; INFINITY for a key's own contacts */
    float jitter_s; /* the error of a length that ends here, from the noise */
} keyed_run;

typedef void fist_on_element(void *context, const morse_element *element);

typedef struct fist fist;

/* NULL if out of memory. */
fist *fist_create(speed_prior speed, fist_on_element *on_element, void *context);
void fist_destroy(fist *self);

/* Starts afresh. The sender is likely to be `known`, unless that is NULL. */
void fist_start(fist *self, speed_prior speed, const habits *known);
void fist_push(fist *self, keyed_run run);
/* Whether the key has been up for so long, by this time, that the last letter must be over. */
bool fist_is_at_rest(fist *self, double now_s);
/* The sender has stopped: reports all that is waiting, by the best reading. */
void fist_flush(fist *self);
/* The sender's habits, by the best reading so far. The pointer is valid until the next call. */
const habits *fist_habits(fist *self);

#endif
