/* Sleeping to a time of monotonic_s(), so that one late waking does not delay the next. */
#ifndef IO_DEADLINE_H
#define IO_DEADLINE_H

#include <math.h>
#include <time.h>

#include "io/interrupt.h"

/* Unlike wait_seconds(), this outlasts an interrupt: it serves the code that cleans up after one.
 */
static inline void sleep_until_s(double deadline_s)
{
    double left_s;
    while ((left_s = deadline_s - monotonic_s()) > 0) {
        const struct timespec left = {(time_t)left_s, (long)(fmod(left_s, 1) * 1e9)};
        nanosleep(&left, NULL);
    }
}

#endif
