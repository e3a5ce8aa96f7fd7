/*
 * The finder is the receiver's squelch, AFC and tuning hand in one. It looks for a start-stop
 * signal that fits whatever was told, confirms it by decoding it, and says where it began.
 * While a signal is being copied, it checks from time to time that it still is what it seemed.
 */
#ifndef RX_FINDER_FINDER_H
#define RX_FINDER_FINDER_H

#include "rx/finder/verdict.h"
#include "rx/front_end.h"
#include "rx/settings.h"
#include "rx/sighting.h"

typedef struct finder finder;

/* A signal that has been copied up to a time; for one that still is, INFINITY. */
typedef struct {
    const sighting *seen;
    double until_s;
} claim;

typedef struct {
    const claim *claims;
    size_t claim_count;
    double from_s;    /* nothing earlier is wanted */
    bool last_chance; /* the audio has ended, so there is no use in waiting for more */
} search_terms;

/* Keeps both pointers. NULL means no memory. */
finder *finder_create(const settings *set, const working_audio *audio);
void finder_destroy(finder *self);

/* Whether it is time to look again: the harder the last look was, the longer it rests. */
bool finder_is_due(const finder *self);
/* The strongest signal that is not claimed. */
bool finder_look(finder *self, search_terms terms, sighting *out);
/* A signal of the other polarity has been seen on the told tones. */
bool finder_saw_reversed(const finder *self);

/* How well the audio since `from_s` bears a signal out. Sets its SNR, if it has characters. */
health finder_audit(finder *self, sighting *copied, double from_s);
/* Looks afresh at a signal's tones. True if they hold something else. */
bool finder_reconsider(finder *self, const sighting *copied, search_terms terms, sighting *out);

#endif
