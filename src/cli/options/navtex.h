/* Which NAVTEX messages to print. */
#ifndef CLI_OPTIONS_NAVTEX_H
#define CLI_OPTIONS_NAVTEX_H

#include "cli/command.h"
#include "message/navtex.h"

extern const option_group navtex_options;

/* If the preset is not NAVTEX, chooses no messages and refuses any of these that was typed. */
bool navtex_choice_of(const invocation *call, message_choice *choice, rtty_error *error);

#endif
