/* `cw --listen`: keying for logging programs, by cwdaemon's protocol (net/cwdaemon.h). */
#ifndef CLI_MORSE_LISTEN_H
#define CLI_MORSE_LISTEN_H

#include "cli/morse/output.h"

/* Serves until it is told to exit, or interrupted. Opens `output`'s air; the caller closes it. */
bool cw_listen(const char *address, const morse_style *style, const morse_plan *plan,
               morse_output *output, rtty_error *error);

#endif
