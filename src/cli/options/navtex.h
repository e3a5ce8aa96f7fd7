/* Which NAVTEX messages to print. */
#ifndef CLI_OPTIONS_NAVTEX_H
#define CLI_OPTIONS_NAVTEX_H

#include "cli/command.h"
#include "code/navtex_reader.h"

extern const option_group navtex_options;

/* Sets *choice to NULL unless the preset is NAVTEX, and then refuses any of these that was typed.
 */
bool navtex_choice_of(const invocation *call, const navtex_choice **choice, rtty_error *error);

#endif
