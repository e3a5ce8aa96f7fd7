/* A spot as a line of JSON. */
#ifndef UI_SPOT_RECORD_H
#define UI_SPOT_RECORD_H

#include <stdio.h>

#include "skim/spot.h"

/* `utc_s` counts from 1970; if it is not a number, "utc" is null. */
void spot_print_record(FILE *out, const spot *heard, double utc_s);

#endif
