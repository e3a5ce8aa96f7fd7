/*
 * The form of the configuration file, apart from what its names mean.
 *
 *     version = 1        # optional, and first
 *     call = N0CALL
 *     [term]
 *     f1 = "CQ DE {call} "
 *
 * This is a stored format: whatever it accepts, every later release must accept too. An
 * incompatible format must take a higher version, which this release refuses before it reads
 * further.
 */
#ifndef CLI_CONFIG_SYNTAX_H
#define CLI_CONFIG_SYNTAX_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"

enum { CONFIG_VERSION = 1, CONFIG_MAX_BYTES = 256 * 1024, CONFIG_MAX_LINE_BYTES = 4096 };

/* Names come in lower case, and values in UTF-8; `value` is NULL for a name that stands alone. */
typedef struct {
    bool (*on_section)(void *context, const char *name, rtty_error *error);
    bool (*on_setting)(void *context, const char *name, const char *value, rtty_error *error);
    void *context;
} config_reader;

/* Takes any encoding that code/text.h does. Stops at a bad line, whose number starts the error. */
bool config_parse(const void *bytes, size_t count, const config_reader *reader, rtty_error *error);

#endif
