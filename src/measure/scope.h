/*
 * The crossed-ellipse tuning scope. A tuned circuit at mark drives the horizontal plates, and one
 * at space the vertical. Each lets a little of the other tone through, so a signal in tune draws
 * two thin ellipses that lie level and upright; mistuning leans them and fattens them.
 */
#ifndef MEASURE_SCOPE_H
#define MEASURE_SCOPE_H

#include "rx/common/front_end.h"

enum { SCOPE_POINTS = 4096 };

/* The spot's path through the newest audio, scaled to fill -1 to 1. */
typedef struct {
    float x[SCOPE_POINTS], y[SCOPE_POINTS];
} scope_trace;

void scope_draw(scope_trace *trace, const working_audio *audio, double mark_hz, double space_hz);

#endif
