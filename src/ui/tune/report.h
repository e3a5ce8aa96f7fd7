/* The written report of `tune`: the audio's level, and the measures of each signal in it. */
#ifndef UI_TUNE_REPORT_H
#define UI_TUNE_REPORT_H

#include <stdio.h>

#include "measure/analyser.h"

void print_tune_report(FILE *out, const findings *found);

#endif
