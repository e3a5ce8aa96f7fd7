/*
 * An option that names an output takes the next word, so one forgotten word or a wildcard makes it
 * take a recording. Such an output may therefore replace only an earlier one of its own kind.
 */
#ifndef CLI_OPTIONS_OVERWRITE_H
#define CLI_OPTIONS_OVERWRITE_H

#include <stdbool.h>

#include "rtty/error.h"

typedef enum { OUTPUT_PICTURE, OUTPUT_TAPS, OUTPUT_TEXT } output_kind;

/* True for a regular file that is not empty. `path` may be NULL, or "-". */
bool holds_something(const char *path);
/* Refuses if the file that --`option_name` names holds something other than `kind`. */
bool check_overwrite(const char *option_name, const char *path, output_kind kind,
                     rtty_error *error);

#endif
