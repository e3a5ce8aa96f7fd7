/*
 * The finder proposes signals that nothing is copying, for a receiver of audio and for a band's
 * scouts. Peaks of the spectrum suggest pairs of tones, and each pair gets a trial.
 *
 *     survey -> peaks -> candidates -> back-off, budget -> trials -> proposal
 */
#ifndef RX_ACQUIRE_FINDER_H
#define RX_ACQUIRE_FINDER_H

#include "rx/common/claims.h"
#include "rx/common/settings.h"
#include "rx/common/survey.h"
#include "rx/framing/trial.h"

typedef struct finder finder;

typedef struct {
    sighting seen;
    double from_s; /* its tones have been free since then */
} proposal;

/*
 * Keeps its pointers: a survey for each side, and the report, in which it notes a signal that is
 * near told tones but reversed or too far off. NULL means no memory.
 */
finder *finder_create(const settings *set, const working_audio *audio, survey *surveys,
                      rtty_report *report);
void finder_destroy(finder *self);

/* Whether it is time to look again: the more the last look cost, the longer the finder rests. */
bool finder_is_due(const finder *self);
/* No look is due until then. */
void finder_rest_until(finder *self, double until_s);
/* The strongest signal that is not claimed. With `final`, no more audio will come. */
bool finder_look(finder *self, const claims *taken, bool final, proposal *out);

/*
 * Finds the signal, if any, that has a peak near `hz`. Most peaks of a band belong to no signal, so
 * two tones are tried as a pair only if they alternate.
 */
bool finder_look_at(finder *self, const claims *taken, double hz, bool final, proposal *out);
/* A pair that alternates, but that no framing can explain. False if there is none. */
bool finder_unexplained(const finder *self, candidate *pair, size_t *side);
/* Forgets every trial, for audio that has started again. */
void finder_forget(finder *self);

#endif
