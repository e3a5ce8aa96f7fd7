/*
 * What has been tried in vain rests before its next trial, for longer each time. So a carrier or
 * another mode soon costs little, and a new signal is still tried again at once.
 */
#ifndef RX_ACQUIRE_BACKOFF_H
#define RX_ACQUIRE_BACKOFF_H

#include <math.h>

/* How long to rest something that was first tried `tried_s` ago. */
static inline double backoff_s(double tried_s, double longest_s)
{
    const double resting_share = 0.6;
    return fmin(resting_share * tried_s, longest_s);
}

#endif
