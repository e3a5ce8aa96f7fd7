/*
 * Gives out the characters of a framing's best path, each as soon as there is enough evidence for
 * it.
 *
 * There is one test: the log-likelihood ratio of the best path against the best path in which the
 * signal had gone before the character began. The best path has paid the cost of the signal's
 * coming, so a new signal needs more evidence than a sender in mid-over does.
 */
#ifndef RX_DETECT_ENVELOPE_SQUELCH_H
#define RX_DETECT_ENVELOPE_SQUELCH_H

#include "rx/detect/envelope/character.h"

/* As many characters as a weak signal needs to prove itself. */
enum { MAX_PENDING = 40 };

typedef struct {
    size_t count;
    int64_t ends[MAX_PENDING]; /* the undecided characters of the best path, oldest first */
    bool ready;                /* the first may be given out */
    bool agreed;               /* and no path with a chance frames it otherwise */
    bool present;              /* the path ends in a signal, if only in its idle mark */
} pending_characters;

typedef struct envelope_squelch {
    const envelopes *heard;
    const frame_search *search;
    double demand;       /* the ratio that opens it, in nats */
    int64_t decided;     /* nothing that ends by this step is given out any more */
    int64_t given;       /* the end of the last character that was given out */
    int given_run;       /* and the length of its clock's run */
    int64_t unconfirmed; /* the end of the last character that `confirm` refused */
    /*
     * Called for each character that is refused, with its log-likelihood ratio less the threshold.
     * It is optional, and is cleared at each start.
     */
    void (*on_refusal)(void *context, int64_t end, double excess_nats);
    void *context;
    /* An optional second test. A new signal that passes the first but fails this one is dropped. */
    bool (*confirm)(const struct envelope_squelch *self, const pending_characters *pending,
                    bool overdue);
} envelope_squelch;

/*
 * Keeps both pointers. `prior_cost`, in nats, is added to the threshold, and the sum is multiplied
 * by `strictness`, which is usually 1.
 */
void envelope_squelch_start(envelope_squelch *self, const envelopes *heard,
                            const frame_search *search, double strictness, double prior_cost);
/* With `final`, no more audio will come. */
void envelope_squelch_review(envelope_squelch *self, bool final, pending_characters *out);
/* Records that the first pending character has been given out. */
void envelope_squelch_take(envelope_squelch *self, const pending_characters *pending);

/* The longest that a character waits, from its end, to be given out. */
double envelope_squelch_longest_wait_s(double baud);

/* The score of a framing's best path, of any kind, as far as the audio has come. */
double frame_search_best_score(const frame_search *search, const rivals *others);

#endif
