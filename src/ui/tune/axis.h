/* The frequency axis of the picture and the live display: kHz on the air if known, else Hz. */
#ifndef UI_TUNE_AXIS_H
#define UI_TUNE_AXIS_H

#include "audio/radio_scale.h"
#include "measure/analyser.h"

typedef struct {
    double tone_hz; /* where it lies in the findings */
    char text[24];
} axis_tick;

/* The least of 1, 2 or 5 times a power of ten that is not under `least`. */
double round_step(double least);
const char *axis_unit(const radio_scale *scale);
/* From 0 at the bottom of the findings to 1 at the top. */
double axis_share(const findings *found, double tone_hz);
/*
 * Gives the tick numbered `index`, from 0. Ticks lie at whole multiples of `step_hz`. False past
 * the last one.
 */
bool axis_tick_at(const findings *found, const radio_scale *scale, double step_hz, int index,
                  axis_tick *tick);

#endif
