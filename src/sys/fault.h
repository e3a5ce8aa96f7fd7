/* A callback or a thread has no caller to fail to, so it keeps its error for a later call. */
#ifndef SYS_FAULT_H
#define SYS_FAULT_H

#include <stdbool.h>

#include "rtty/error.h"

static inline bool has_fault(const rtty_error *kept)
{
    return kept->kind != RTTY_ERROR_NONE;
}

/* True if no error was kept; else copies it to `error`, which may be NULL. */
static inline bool check_no_fault(const rtty_error *kept, rtty_error *error)
{
    if (has_fault(kept) && error)
        *error = *kept;
    return !has_fault(kept);
}

#endif
