/* The report of `tune` for a program to read: one JSON object, on one line. */
#ifndef UI_TUNE_JSON_REPORT_H
#define UI_TUNE_JSON_REPORT_H

#include <stdio.h>

#include "audio/radio_scale.h"
#include "measure/analyser.h"

/* `start_utc_s` is 0 if it is not known. */
void print_tune_json(FILE *out, const findings *found, const radio_scale *scale, const char *file,
                     double start_utc_s);

#endif
