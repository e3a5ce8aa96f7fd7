/*
 * The finder proposes signals that no channel explains. Peaks of the spectrum suggest pairs of
 * tones, and each pair gets a trial. A pair that has been tried rests, the longer the more often.
 */
#ifndef RX_ACQUIRE_FINDER_H
#define RX_ACQUIRE_FINDER_H

#include "rx/common/claims.h"
#include "rx/common/settings.h"
#include "rx/common/survey.h"
#include "rx/framing/sighting.h"

/* Peaks come from this much audio: enough to lift the weakest signal clear of the noise. */
#define PEAKS_S 2.0
/* A trial starts this long before the signal seems to, since a faint start is hard to place. */
#define RISE_MARGIN_S 0.5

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

/* Whether it is time to look again: the harder the last look was, the longer it rests. */
bool finder_is_due(const finder *self);
/* The strongest signal that is not claimed. With `final`, no more audio will come. */
bool finder_look(finder *self, const claims *taken, bool final, proposal *out);

#endif
