/* `tune --index`: the stretches of the signals in each of many recordings, in order of time. */
#ifndef CLI_TUNE_INDEX_H
#define CLI_TUNE_INDEX_H

#include "cli/command.h"
#include "rtty/signal.h"

typedef struct {
    const invocation *call;
    rtty_signal wanted;
    bool json;
    unsigned jobs; /* 0 for one to each core */
} index_plan;

/* Prints the index of the command's operands or, if there are none, of its stream. */
bool print_index(const index_plan *plan, rtty_error *error);

#endif
