/* The pairs of tones that the finder has tried of late, and when each may be tried again. */
#ifndef RX_ACQUIRE_TRIED_H
#define RX_ACQUIRE_TRIED_H

#include "rx/framing/trial.h"

enum { MAX_TRIED = 256 };

typedef struct {
    candidate pair;
    size_t side;
    double first_s, proposed_s, due_s;
    double suspect_until_s; /* it failed scrutiny, and that counts until this time */
    leading_format lead;
    size_t deferred_look_number; /* the last look in which it needed more audio for a trial */
    /* Of its last trial. */
    double tried_s; /* `first_s`, if it has had none */
    size_t look_number;
    double correlation, rival_merit;
    trial_outcome outcome;
    double merit;
    bool both_tones, has_heard_keying;
    bool narrow; /* its next trial will listen only close to its tones */
} tried_pair;

/* Starts as all zeros. */
typedef struct {
    tried_pair each[MAX_TRIED];
} tried_pairs;

/* A pair's record. One that is new, or has not been proposed for a while, starts afresh. */
tried_pair *tried_record_of(tried_pairs *self, const candidate *pair, size_t side, double now_s);
/* Notes a trial, and sets when the next is due. */
void tried_note(tried_pair *record, const trial_result *result, size_t look_number, double now_s);
/*
 * The rival merit that a pair must beat: the best that another mode has scored in this look on one
 * of its tones, with a likelier partner. One tone and a sideband of the other can seem to be
 * start-stop when the true pair does not.
 */
double tried_rival_merit(const tried_pairs *self, const tried_pair *own, size_t look_number);

/* Whether a pair on either of its tones has failed scrutiny of late. */
bool tried_was_unexplained(const tried_pairs *self, const tried_pair *own, double now_s);

/* Of the pairs that are being refused though something is heard there, the likeliest; or NULL. */
const tried_pair *tried_unexplained(const tried_pairs *self, double now_s);
/* Whether its two tones are plainly one signal's. */
bool tried_alternates(const tried_pair *record);
/* Whether its last trial was sure of a signal, and so another is well worth its cost. */
bool tried_leads_plainly(const tried_pair *record);

#endif
