/*
 * Follows one tone that keeps its phase, whether it is keyed, as Morse is, or a steady carrier.
 *
 * A Viterbi search decides when its key is down, and each of the two paths tracks the tone's gain
 * with a Kalman filter. Under the tone lies one tone of a teleprinter, which is off half of the
 * time. So what is left of a sample is either noise or much more, and both the search and the
 * filter learn most from the samples in which it is noise.
 */
#ifndef RX_CANCEL_KEYED_TONE_H
#define RX_CANCEL_KEYED_TONE_H

#include "dsp/tuner.h"
#include "rx/cancel/burst.h"

enum {
    TONE_BLOCK_STEPS = 16,  /* 2 ms each, since an edge must be placed to within a millisecond */
    TONE_LAG_STEPS = 32,    /* from a step to its decision, which is about a dot */
    TONE_LOCK_STEPS = 1280, /* used for a lock: several letters, but less than a fade */
    TONE_KEPT_STEPS = 2048
};

/* The filter through which the tone is heard. It shuts out most of the teleprinter's other tone. */
#define TONE_HALF_WIDTH_HZ 80.0
#define TONE_SKIRT_HZ 130.0

typedef struct {
    float score;
    uint64_t keying; /* a bit for each step, the newest lowest */
    float complex gain;
    float variance;
    double turn;          /* of the gain in a step, in cycles */
    unsigned quiet_steps; /* for which it has left only noise */
} tone_path;

/* One hypothesis of the tone's keying and gain, for one rate of fading. */
typedef struct {
    int64_t first; /* the step from which it runs */
    int64_t down;  /* the last that was decided to be key-down */
    float edge_cost;
    float fading;           /* the share of the tone's power that is renewed in a step */
    float power, remainder; /* of the tone, and of all else */
    tone_path paths[2];     /* that end with the key up, and down */
    /* Rings: the gain that each step was decided to hold, or 0; and its log-likelihood. */
    float complex rebuilt[TONE_KEPT_STEPS];
    float evidence[TONE_KEPT_STEPS];
} tone_track;

typedef struct {
    tuner band;
    int64_t stride; /* step n is centred on sample n * stride */
    int64_t first, end;
    float noise; /* its power in a step */
    bool is_locked;
    float complex heard[TONE_KEPT_STEPS]; /* a ring */
    tone_track track, rival;
} keyed_tone;

/* False means no memory. */
bool keyed_tone_init(keyed_tone *self, double rate_hz, size_t block);
void keyed_tone_free(keyed_tone *self);

/* Tunes to a frequency, and reads enough of the audio for a lock. `floor` is the noise in 1 Hz. */
void keyed_tone_listen(keyed_tone *self, const history *audio, double hz, double floor);
/*
 * Decides the latest steps afresh at each rate of fading, for a tone that is `off_hz` from the
 * tuner's frequency. A track that is already locked is replaced only by a likelier one.
 */
void keyed_tone_lock(keyed_tone *self, double off_hz);
/* Reads and decides the steps that new audio allows. */
void keyed_tone_follow(keyed_tone *self, const history *audio);

double keyed_tone_hz(const keyed_tone *self);
/* The share of a track's decided steps in which the key was down. */
double keyed_tone_duty(const keyed_tone *self, const tone_track *track);
/* The tone can be rebuilt for all samples before the one that is returned. */
int64_t keyed_tone_decided(const keyed_tone *self);
/* Subtracts the tone from the samples from `first` to before `end`. `audio` points to the first. */
void keyed_tone_subtract(const keyed_tone *self, int64_t first, int64_t end, float *audio);

/* The first of the latest `count` steps, or the first that was read if there are fewer. */
static inline int64_t keyed_tone_latest(const keyed_tone *self, int64_t count)
{
    return self->end - count > self->first ? self->end - count : self->first;
}

static inline double keyed_tone_time_s(const keyed_tone *self, int64_t step)
{
    return (double)(step * self->stride) / self->band.rate_hz;
}

/* Where a step is in the rings. */
static inline size_t keyed_tone_place(int64_t step)
{
    return (size_t)step % TONE_KEPT_STEPS;
}

static inline bool keyed_tone_is_down(const tone_track *track, int64_t step)
{
    return track->rebuilt[keyed_tone_place(step)] != 0;
}

#endif
