/* The transmitter's controls, for every command that sends teleprinter tones. */
#ifndef CLI_OPTIONS_TRANSMITTER_H
#define CLI_OPTIONS_TRANSMITTER_H

#include "cli/command.h"
#include "rtty/transmitter.h"

extern const option_group tone_options;   /* --level, --tilt, --make-break */
extern const option_group typing_options; /* --diddle, --columns, --crlf */

/* From whichever of those groups the command has, and --lead and --tail. The rate is not set. */
rtty_transmitter_config transmitter_config_of(const invocation *call);

#endif
