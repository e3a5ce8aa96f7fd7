/* What the channels already explain, which the finder must leave alone. */
#ifndef RX_ACQUIRE_CLAIMS_H
#define RX_ACQUIRE_CLAIMS_H

#include "rx/acquire/candidates.h"
#include "rx/framing/sighting.h"

typedef struct {
    const sighting *seen;
    double reach_hz; /* around each tone that is keyed */
    double until_s;  /* those tones are taken up to this time; while they are explained, INFINITY */
    double idle_hz;  /* where it hears idle mark, which needs no trial; else 0 */
} claim;

typedef struct {
    claim each[RTTY_MAX_STATIONS];
    size_t count;
    double from_s; /* nothing earlier is wanted on any tone */
} claims;

/* The time from which a tone is free, or those of a pair that are keyed. */
double claims_tone_free_s(const claims *self, double hz);
double claims_pair_free_s(const claims *self, const candidate *pair);
/* Whether a channel is listening to either tone, whatever it hears there now. */
bool claims_watch(const claims *self, const candidate *pair);
bool claims_is_idle(const claims *self, double hz);

/* Whether a tone is only a stronger one's distortion. The survey holds an average. */
bool is_distortion_product(survey *band, double hz, double parent_hz);

#endif
