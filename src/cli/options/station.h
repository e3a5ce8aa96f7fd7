/* The options that term and serve share. */
#ifndef CLI_OPTIONS_STATION_H
#define CLI_OPTIONS_STATION_H

#include "cli/options/option.h"

typedef enum { DUPLEX_HALF, DUPLEX_FULL } duplex;

typedef struct {
    const char *log_path;
    duplex mode;
    bool netting;
    bool follows_radio;
    const char *xmlrpc; /* NULL if not told */
} station_values;

extern const option_group station_options;

/* The parser for an option whose field is a call sign, of CALL_BYTES. */
bool parse_call_option(const char *text, void *field, rtty_error *error);

#endif
