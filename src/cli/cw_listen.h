/* `cw --listen`: keying for logging programs, by cwdaemon's protocol (cw/cwdaemon.h). */
#ifndef CLI_CW_LISTEN_H
#define CLI_CW_LISTEN_H

#include "cli/morse_options.h"

/* Serves until it is told to exit, or interrupted. Opens `output`'s air; the caller closes it. */
bool cw_listen(const char *address, const morse_style *style, const morse_plan *plan,
               morse_output *output, rtty_error *error);

#endif
