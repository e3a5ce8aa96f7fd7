/*
 * Tries a pair of tones on the audio that has passed. The envelope detector is run in every format
 * that is open. The best must beat every other mode at every speed, since so many were tried, and
 * must then pass the same squelch as it would in a channel.
 */
#ifndef RX_FRAMING_START_STOP_TRIAL_H
#define RX_FRAMING_START_STOP_TRIAL_H

#include "rx/detect/envelope/squelch.h"
#include "rx/framing/sitor_b/pairing.h"
#include "rx/framing/start_stop/formats.h"

/* Peaks come from this much audio: enough to lift the weakest signal clear of the noise. */
#define PEAKS_S 2.0
/* The longest trial: twenty-four characters at 45 Bd, enough to prove the weakest signal. */
#define TRIAL_S 4.0
/* A trial starts this long before the signal seems to, since a faint start is hard to place. */
#define RISE_MARGIN_S 0.5

typedef struct {
    const history *audio;
    double from_s;
    double prior_cost;  /* of anything new on these tones, in nats */
    double rival_merit; /* that another mode is known to have there */
    bool narrow;        /* it listens only within an offset of the pair */
    bool final;         /* no more audio will come */
} trial_terms;

typedef struct {
    const settings *set;
    size_t work; /* steps searched so far: a measure of effort that is the same on every machine */

    /* Of the trial that is under way. */
    candidate pair;
    trial_terms terms;
    double rival_merit; /* of the best other mode so far */
    bool present;       /* its last reading ends in a signal, if only in idle mark */
    envelopes heard;
    pairing pairs;
    frame_search searches[MAX_FORMATS_A_SPEED];
    envelope_character characters[MAX_SIGHTED];
} trial;

typedef enum {
    TRIAL_REFUSED,
    TRIAL_OPEN, /* start-stop leads, but has not yet proved itself or its format */
    TRIAL_PASSED
} trial_outcome;

typedef struct {
    trial_outcome outcome;
    /* The rest is set unless it was refused. */
    double merit;  /* in nats over the plain account, less the prior_cost of its format */
    bool reversed; /* mark is the candidate's space */
    sighting seen;
} trial_result;

/* Keeps the pointer. False means no memory. */
bool trial_init(trial *self, const settings *set, double rate_hz);
void trial_free(trial *self);
void trial_run(trial *self, candidate pair, trial_terms terms, trial_result *out);

#endif
