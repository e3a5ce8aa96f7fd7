/*
 * A framing is one way of cutting keying into characters: start-stop, SITOR-B, or the classic
 * chain. Each lives in a folder of its own, and the rest of the receiver knows it only by these
 * verbs. It does two jobs: it tries the pairs of tones that the finder proposes, and it copies one
 * frequency for a channel.
 */
#ifndef RX_FRAMING_FRAMING_H
#define RX_FRAMING_FRAMING_H

#include "rx/copy/calibrator.h"
#include "rx/copy/copier.h"
#include "rx/framing/trial.h"

/* A framing's trials. No trial depends on an earlier one, so one object serves every pair. */
typedef struct {
    /* Keeps the pointer. NULL means no memory. */
    void *(*create)(const settings *set, double rate_hz);
    void (*run)(void *self, candidate pair, trial_terms terms, trial_result *out);
    void (*destroy)(void *self);
    /*
     * Only for a trial that ranks many speeds; else NULL. Tries just the formats that are like
     * `*lead`, and says if a signal leads there but is not yet proved. Updates `*lead`, and sets
     * `*work`.
     */
    bool (*needs_more_audio)(void *self, candidate pair, trial_terms terms, leading_format *lead,
                             size_t *work);
} trial_verbs;

/* Where a framing is to listen. */
typedef struct {
    const sighting *seen; /* the tones, the speed and the code */
    const history *sides; /* the audio of each antenna */
    double from_s;
    double narrow_until_s; /* something else lies near, so until then it keeps close to the tones */
} framing_start;

/* How the copy is going, as far as the audio has been heard. */
typedef struct {
    sighting seen; /* the format, with the tones and the codes of the latest sender */
    bool busy;     /* characters are coming */
    bool fits;     /* the format explains them as well as it should */
    double read_s; /* the end of the last character that was well framed; at first -INFINITY */

    double present_s; /* when there last were characters or idle mark */
} framing_status;

typedef struct framing {
    const char *name;
    const trial_verbs *trial;

    /* Keeps its pointers, and gives its characters to `out`. NULL means no memory. */
    void *(*create)(const settings *set, const working_audio *audio, copier *out);
    /* Starts afresh, without allocating. */
    void (*start)(void *self, const framing_start *where);
    /* Listens up to sample `end`, which is at most a block further on. */
    void (*advance)(void *self, int64_t end);
    /* Gives out what has been read. With `final` the audio has ended, and nothing may wait. */
    void (*stop)(void *self, bool final);
    /* The pointer is valid for as long as the object is. */
    const framing_status *(*status)(const void *self);
    /* Whether it would copy a signal of this framing without being restarted. */
    bool (*covers)(const void *self, const sighting *found);
    void (*destroy)(void *self);

    /* The least audio that it needs kept, at a speed. NULL if it cannot do without a finder. */
    double (*replay_s)(double baud);
    /* The framing that takes this one's place when all is told, and needs no finder; or NULL. */
    const struct framing *free_running;
    /* How often its characters are wrong. NULL if their confidence is a probability already. */
    const error_odds_model *errors;
    /*
     * It models a circuit of the 1950s, so its audio is not cleaned and its text is not corrected.
     */
    bool is_historical;
} framing;

/* An object for each framing that a receiver was made with. Starts as all zeros. */
typedef struct {
    size_t count;
    const framing *kinds[MAX_FRAMINGS];
    void *objects[MAX_FRAMINGS];
} framing_rack;

/* False if the object is NULL, for want of memory. */
static inline bool framing_rack_add(framing_rack *self, const framing *kind, void *object)
{
    self->kinds[self->count] = kind;
    self->objects[self->count] = object;
    self->count += object != NULL;
    return object;
}

/* NULL if it has none of that kind. */
static inline void *framing_rack_find(const framing_rack *self, const framing *kind)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->kinds[i] == kind)
            return self->objects[i];
    return NULL;
}

#endif
