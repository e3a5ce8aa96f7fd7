/* What a sender meant, from what was measured of it: the first step in regenerating a signal. */
#ifndef CODE_NOMINAL_H
#define CODE_NOMINAL_H

#include "rtty/signal.h"

double nearest_standard_stop(double stop_units);

/* `heard` with the standard speed and stop that are nearest, or as `told` where that says. */
rtty_signal nominal_signal(const rtty_signal *heard, const rtty_signal *told);

#endif
