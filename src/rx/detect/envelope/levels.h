/*
 * What a tone's power must be set against. No absolute level is trusted, since AGC or a limiter may
 * change it at any moment; all that counts is what else was heard within the last few units.
 */
#ifndef RX_DETECT_ENVELOPE_LEVELS_H
#define RX_DETECT_ENVELOPE_LEVELS_H

#include "rx/common/tones.h"
#include "rx/detect/envelope/offsets.h"

/* A tone that has not been off for this long is no part of any character. */
enum { STEADY_UNITS = MAX_UNITS + 3 };
/*
 * A steady tone may be a typist's idle mark until it has lasted this many times STEADY_UNITS, which
 * is some 2.5 s at 45 Bd.
 */
enum { IDLE_SPANS = 8 };
/* A unit is judged between the one before it and the one after. */
enum { NEAR_UNITS = 3 };
enum { LOW_END, HIGH_END, ENDS };

/* Where something other than the sender may be. */
typedef struct {
    bool carriers;         /* a steady tone can be told from the sender's own */
    bool idles;            /* a steady tone is a carrier only once it outlasts a typist's pause */
    bool neighbours[ENDS]; /* what lies beyond that end of the bank is not wanted */
} intruders;

/* Of one tone on one antenna. All are powers. */
typedef struct {
    offset_row carrier;     /* what has been on for too long to be the sender's */
    offset_row leak;        /* what a keyed neighbour beyond the bank may put in */
    offset_row near_peak;   /* the highest in the near units */
    offset_row recent_peak; /* and in the last character */
    float noise;            /* at the quieter offsets */

    float quiet_share; /* of the mean power of noise, in the rank that it is read from */
    int64_t units;
    float quiet[NEAR_UNITS];
    float beyond[NEAR_UNITS][ENDS];
    offset_row least[STEADY_UNITS], most[STEADY_UNITS]; /* in each unit */
    offset_row span_least[IDLE_SPANS];                  /* in each run of STEADY_UNITS */
} bank_levels;

/* `live_offsets` is how many lie within the audio's band. */
void bank_levels_start(bank_levels *self, double live_offsets);
/* Takes the powers at each step of a unit. */
void bank_levels_take(bank_levels *self, const offset_row *power, intruders possible);
/* Whether a steady tone stands above the noise at any offset. */
bool bank_levels_show_carrier(const bank_levels *self);

#endif
