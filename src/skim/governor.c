#include "skim/governor.h"

#include <math.h>
#include <stdbool.h>

#include "base/numbers.h"

/* The receiver works in bursts. The queue of a sound card or a software radio covers this much. */
#define MAX_BEHIND_S 1.0
/* The share of the time to be busy. The rest is for reading the samples, and for bursts. */
#define AIMED_LOAD 0.7
/* Long enough to hold several overs of each station. */
#define REVIEW_S 20.0
/* One review changes the limit by at most this factor, since not all the work is for signals. */
#define LARGEST_STEP 2.0

size_t governor_take(governor *self, double audio_s, double busy_s, size_t signals)
{
    self->behind_s = fmax(0, self->behind_s + busy_s - audio_s);
    self->audio_s += audio_s;
    self->busy_s += busy_s;
    const bool overrun = self->behind_s > MAX_BEHIND_S;
    if (!overrun && self->audio_s < REVIEW_S)
        return self->limit;

    const double affordable = AIMED_LOAD * self->audio_s / self->busy_s;
    size_t limit = self->limit;
    if (overrun) {
        /* The load is over 1 now, whatever its mean has been. */
        const double step = clamp(affordable, 1 / LARGEST_STEP, AIMED_LOAD);
        limit = (size_t)fmax(1, step * (double)min_size(signals, limit));
    } else if (affordable > 1 && limit != GOVERNOR_NO_LIMIT) {
        limit = signals < limit ? GOVERNOR_NO_LIMIT
                                : (size_t)ceil(fmin(affordable, LARGEST_STEP) * (double)limit);
    }
    *self = (governor){.limit = limit, .behind_s = overrun ? 0 : self->behind_s};
    return limit;
}
