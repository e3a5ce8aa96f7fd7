/* Reads the list of known calls that `skim` is given, or the one that the system has. */
#ifndef CLI_SKIM_KNOWN_CALLS_H
#define CLI_SKIM_KNOWN_CALLS_H

#include "skim/call_list.h"

/* `path` is NULL for the system's list, or "none". If there is no list, *known is NULL. */
bool load_known_calls(const char *path, call_list **known, rtty_error *error);

#endif
