/* Which pairs of tones are worth a trial, given a peak of the spectrum and what has been told. */
#ifndef RX_FINDER_CANDIDATES_H
#define RX_FINDER_CANDIDATES_H

#include "rx/finder/survey.h"
#include "rx/settings.h"
#include "rx/tones.h"

/* A signal this far beyond the AFC range is still looked for, to tell the operator where it is. */
#define NEARBY_HZ 200.0

typedef struct {
    double tone_hz[TONES];
    rtty_tones keyed; /* the tones that have a peak */
} candidate;

enum { MAX_CANDIDATES = 8 };

/*
 * The pairs that `peaks[anchor]` may belong to, the likeliest first and those with one tone last.
 * Returns how many.
 */
size_t candidates_of_peak(const settings *set, survey *band, const peak *peaks, size_t count,
                          size_t anchor, candidate *out);

/* Whether a signal that was found is of the kind that was told, and near it; polarity apart. */
bool candidates_allow(const settings *set, double mark_hz, double space_hz);

#endif
