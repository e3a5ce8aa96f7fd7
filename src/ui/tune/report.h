/* The written report of `tune`: the audio's level, and the measures of each signal in it. */
#ifndef UI_TUNE_REPORT_H
#define UI_TUNE_REPORT_H

#include <stdio.h>

#include "audio/radio_scale.h"
#include "ui/tune/advice.h"

void print_tune_report(FILE *out, const findings *found, const radio_scale *scale);

/* The functions below are shared with the report in JSON. */
void report_order(const findings *found, const heard_signal *sorted[ROLL_MAX_SIGNALS]);
bool report_steady_tone(const findings *found, steady_tone *tone);
advice report_tuning(const findings *found, const heard_signal *heard);

#endif
