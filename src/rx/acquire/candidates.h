/* Which pairs of tones are worth a trial, given a peak of the spectrum and what has been told. */
#ifndef RX_ACQUIRE_CANDIDATES_H
#define RX_ACQUIRE_CANDIDATES_H

#include "rx/common/peaks.h"
#include "rx/common/settings.h"
#include "rx/common/survey.h"
#include "rx/framing/trial.h"

/* The shifts that are looked for, with room for how far a peak may lie from its tone. */
#define MIN_SEARCHED_SHIFT_HZ 40.0
#define MAX_SEARCHED_SHIFT_HZ 1060.0
/* A signal this far beyond the AFC range is still looked for, to tell the operator where it is. */
#define NEARBY_HZ 200.0

/* Whether two pairs have the same tones to within `within_hz`, in either polarity. */
static inline bool candidates_are_alike(const candidate *a, const candidate *b, double within_hz)
{
    for (unsigned crossed = 0; crossed < TONES; crossed++)
        if (fabs(a->tone_hz[0] - b->tone_hz[crossed]) < within_hz &&
            fabs(a->tone_hz[1] - b->tone_hz[!crossed]) < within_hz)
            return true;
    return false;
}

static inline candidate candidate_of(const sighting *seen)
{
    return (candidate){
        .tone_hz = {[MARK_TONE] = seen->signal.mark_hz, [SPACE_TONE] = seen->signal.space_hz},
        .keyed = seen->keyed};
}

enum { MAX_PEAKS = 64, MAX_CANDIDATES = 9 };

/*
 * The pairs that `peaks[anchor]` may belong to, the likeliest first and those with one tone last.
 * Returns how many.
 */
size_t candidates_of_peak(const settings *set, survey *band, const peak *peaks, size_t count,
                          size_t anchor, candidate *out);
/*
 * As candidates_of_peak() with no told shift, and without the pairs that have only one tone keyed.
 */
size_t candidates_at_any_shift(const settings *set, survey *band, const peak *peaks, size_t count,
                               size_t anchor, candidate *out);

/* How far apart the two tones of the told signal may lie. */
double candidates_reach_hz(const rtty_signal *told);
/* Whether the tones of a signal that was found fit what was told, in either polarity. */
bool candidates_allow(const settings *set, double mark_hz, double space_hz);
/*
 * Whether a peak has had no keying since `from_s`, and has either lasted a while or ended. The
 * survey holds an average.
 */
bool is_steady_carrier(survey *band, double hz, double from_s);
/* Whether both its tones are there, and take turns. The survey holds an average. */
bool candidate_alternates(const candidate *pair, survey *band);
/* Whether a tone is a low harmonic of a far stronger one. The survey holds an average. */
bool is_harmonic(const survey *band, double hz, double parent_hz);
/* Whether a tone is only a stronger one's distortion. The survey holds an average. */
bool is_distortion_product(survey *band, double hz, double parent_hz);

#endif
