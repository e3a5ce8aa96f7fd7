/*
 * The configuration file gives options their defaults, under their long names.
 *
 * A setting before any section serves every command that has such an option; one in a section
 * serves that command alone. Every line is checked whichever command runs, so that a slip shows
 * at once and not in the middle of a contest.
 */
#ifndef CLI_CONFIG_CONFIG_H
#define CLI_CONFIG_CONFIG_H

#include "cli/command.h"

/* Reads the file that --config names, or else the user's own if there is one. */
bool config_load(invocation *call, rtty_error *error);
/* As config_load(), but from the bytes of a file. */
bool config_apply(invocation *call, const void *bytes, size_t count, rtty_error *error);

#endif
