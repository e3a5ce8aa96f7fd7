/* The tones that are being copied, in a stretch of spectrum, which a finder must leave alone. */
#ifndef RX_COMMON_CLAIMS_H
#define RX_COMMON_CLAIMS_H

#include "rx/common/tones.h"

/* A caller is looked for this far from tones that were found; less where all are being copied. */
#define CLEAR_REACH_HZ 90.0
#define CROWDED_REACH_HZ 45.0

/* A keyed tone is about as wide as its speed, so a fast signal holds more than its callers need. */
static inline double claim_reach_hz(double callers_hz, double baud)
{
    return fmax(callers_hz, baud / 2);
}

typedef struct {
    double tone_hz[TONES];
    rtty_tones keyed;
    double reach_hz; /* around each tone that is keyed */
    double until_s;  /* those tones are taken up to this time; while they are explained, INFINITY */

} claim;

typedef struct {
    claim each[RTTY_MAX_STATIONS];
    size_t count;
    double from_s;   /* nothing earlier is wanted on any tone */
    bool has_copied; /* something has been printed, so the operator is tuned in */
} claims;

bool claim_holds(const claim *taken, double hz);

/* The time from which a tone is free, or those of a pair that are keyed. */
double claims_tone_free_s(const claims *self, double hz);
double claims_pair_free_s(const claims *self, const double *tone_hz, rtty_tones keyed);
/* Whether a channel is listening to either tone, whatever it hears there now. */
bool claims_watch(const claims *self, const double *tone_hz);

#endif
