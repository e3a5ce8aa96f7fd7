/* A decision of the receiver, as a line of JSON. */
#ifndef UI_TRACE_RECORD_H
#define UI_TRACE_RECORD_H

#include <stdio.h>

#include "rx/common/trace.h"

void print_trace_record(FILE *out, const trace_record *record);

#endif
