/* A trial asks whether a pair of tones has carried one framing's signal in the last few seconds. */
#ifndef RX_FRAMING_TRIAL_H
#define RX_FRAMING_TRIAL_H

#include "rx/common/mode.h"
#include "rx/framing/sighting.h"

/* The longest trial: twenty-four characters at 45 Bd, enough to prove the weakest signal. */
#define TRIAL_S 4.0

/* A pair of tones that may be a signal. Which is mark is only a guess. */
typedef struct {
    double tone_hz[TONES];
    rtty_tones keyed; /* the tones that have a peak */
    /* The one mode to try, if these are its usual tones; NULL to try every mode. */
    const rx_mode *mode;
} candidate;

/* Mark less space. */
static inline double candidate_shift_hz(const candidate *self)
{
    return self->tone_hz[MARK_TONE] - self->tone_hz[SPACE_TONE];
}

typedef struct {
    const history *audio;
    double from_s;

    double top_baud;      /* no faster signal could be read on these tones */
    double prior_cost;    /* of anything new on these tones, in nats */
    double rival_merit;   /* that another mode is known to have there */
    bool narrow;          /* listen only within one of the bank's offsets of the pair */
    bool was_unexplained; /* scrutiny has refused these tones before */
    bool is_joined_late;  /* these tones have sounded, unclaimed, since before `from_s` */
    bool final;           /* no more audio will come */
} trial_terms;

typedef enum {
    TRIAL_REFUSED,
    TRIAL_OPEN, /* the framing leads, but has not yet proved itself or its format */
    TRIAL_PASSED
} trial_outcome;

/* A merit is a log-likelihood ratio over noise and slow keying, less the format's prior cost. */
typedef struct {
    trial_outcome outcome;
    const char *rule; /* that decided it; NULL if the pair was not worth listening to */
    double baud;      /* at which it scored best */
    double merit;
    double rival_merit;  /* of the best other mode */
    size_t work;         /* steps searched: a measure of effort that is the same on every machine */
    bool is_unexplained; /* scrutiny refused it as a pattern that is not this framing's */
    /* The remaining fields are set unless the trial was refused. */
    bool reversed; /* mark is the candidate's space */
    sighting seen;
} trial_result;

/* The format that has led so far on a pair of tones. What is not known is 0. */
typedef struct {
    double baud;
    unsigned bits; /* known only together with `mark_hz` */
    double mark_hz;
} leading_format;

/* A rival with this merit has heard something, and not only noise. */
#define HEARD_MERIT 20.0

static inline bool trial_has_heard_keying(const trial_result *self)
{
    return self->outcome != TRIAL_REFUSED || self->rival_merit > HEARD_MERIT;
}

/* What the envelopes of one step cost, in the steps of one search. */
enum { ENVELOPE_WORK = 4 };

/* Starts the envelopes on a pair, at the start of the trial's audio. */
void trial_listen(envelopes *heard, const candidate *pair, const trial_terms *terms, double baud,
                  rtty_tones only);

#endif
