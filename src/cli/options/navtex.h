/* Which NAVTEX messages to print. */
#ifndef CLI_OPTIONS_NAVTEX_H
#define CLI_OPTIONS_NAVTEX_H

#include "cli/command.h"
#include "message/navtex_reader.h"

extern const option_group navtex_options;

/* If the preset is not NAVTEX, chooses every message and refuses these options if typed. */
bool navtex_choice_of(const invocation *call, navtex_choice *choice, rtty_error *error);

#endif
