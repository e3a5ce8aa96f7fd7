/*
 * Finds a carrier or Morse that lies on a teleprinter.
 *
 * Such a tone keeps its phase, so it is a line in a long spectrum. But a teleprinter has lines of
 * its own, when it idles, repeats itself or has two oscillators. So a line is taken for an intruder
 * only if it has no partner, and what it covers has one: it goes on while other tones sound, and
 * once it is subtracted, a tone beside it alternates with another.
 */
#ifndef RX_CANCEL_TONE_SEARCH_H
#define RX_CANCEL_TONE_SEARCH_H

#include "rx/cancel/keyed_tone.h"
#include "rx/common/front_end.h"
#include "rx/common/survey.h"

/* A tone that is further than this from a teleprinter's is shut out by the detectors' filters. */
#define TONE_HARM_HZ 160.0

typedef struct tone_search tone_search;

/* Where to look. */
typedef struct {
    double low_hz, high_hz;
    bool has_crosstalk; /* more than one tone is known to be there */
} tone_range;

/* NULL means no memory. */
tone_search *tone_search_create(const working_audio *audio);
void tone_search_destroy(tone_search *self);

/* Looks for an intruding tone in a survey's audio. If one is found, `tone` is locked on it. */
bool tone_search_find(tone_search *self, survey *band, tone_range where, keyed_tone *tone);
/*
 * Locks on a tone afresh, if that explains it better. Returns the share of its amplitude that the
 * tone has lately kept while other tones sounded: near 1 for an intruder, and near 0 for one of a
 * teleprinter's pair.
 */
double tone_search_review(tone_search *self, survey *band, keyed_tone *tone);

#endif
