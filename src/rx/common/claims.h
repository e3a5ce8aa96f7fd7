/* The tones that are being copied, in a stretch of spectrum, which a finder must leave alone. */
#ifndef RX_COMMON_CLAIMS_H
#define RX_COMMON_CLAIMS_H

#include "rx/common/tones.h"

/*
 * A new sender is looked for this far from a channel's tones; less far if all signals are copied.
 */
#define CLEAR_REACH_HZ 90.0
#define CROWDED_REACH_HZ 45.0

/*
 * How far a claim reaches: to where new senders are looked for, or over a fast signal's whole tone.
 */
static inline double claim_reach_hz(double callers_hz, double baud)
{
    return fmax(callers_hz, baud / 2);
}

typedef struct {
    double tone_hz[TONES];
    rtty_tones keyed;
    double reach_hz; /* around each tone that is keyed */
    double until_s;  /* those tones are taken up to this time; while they are explained, INFINITY */
    /* The sender before this one, whose peaks outlast it, was copied on these tones until then. */
    double former_hz[TONES], former_until_s;
} claim;

typedef struct {
    claim each[RTTY_MAX_STATIONS];
    size_t count;
    double from_s;   /* nothing earlier is wanted on any tone */
    bool has_copied; /* something has been printed, so the operator is tuned in */
} claims;

bool claim_holds(const claim *taken, double hz);

/* The time from which a tone is free; INFINITY while it is being copied. */
double claims_tone_free_s(const claims *self, double hz);
/* The time from which all the keyed tones of a pair are free. */
double claims_pair_free_s(const claims *self, const double *tone_hz, rtty_tones keyed);
/* Whether a channel is listening to either tone, whatever it hears there now. */
bool claims_watch(const claims *self, const double *tone_hz);
/* How far a pair's keyed tones lie from the nearest tone that is being copied; else INFINITY. */
double claims_clearance_hz(const claims *self, const double *tone_hz, rtty_tones keyed);

#endif
