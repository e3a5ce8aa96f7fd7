/* Which pairs of tones are worth a trial, given a peak of the spectrum and what has been told. */
#ifndef RX_FINDER_SUSPECTS_H
#define RX_FINDER_SUSPECTS_H

#include "rx/finder/trial.h"
#include "rx/settings.h"

enum { MAX_SUSPECTS = 8 };

/*
 * The pairs that `peaks[anchor]` may belong to, the likeliest first and those with one tone last.
 * Returns how many. Their `from_s` is left at 0.
 */
size_t suspects_of_peak(const settings *set, survey *band, const peak *peaks, size_t count,
                        size_t anchor, suspect *out);

/* Whether a signal that was found is one that the operator asked for, polarity apart. */
bool suspects_allow(const settings *set, double mark_hz, double space_hz);

#endif
