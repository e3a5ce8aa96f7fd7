/* The receiver's controls, for every command that copies a signal. */
#ifndef CLI_OPTIONS_RECEIVER_H
#define CLI_OPTIONS_RECEIVER_H

#include "audio/audio.h"
#include "cli/command.h"
#include "rtty/receiver.h"

extern const option_group receiver_options; /* --demod, --afc, --squelch, --only, --diversity */
extern const option_group classic_options;  /* --limiter, --atc, --mark-hold, --balance... */

/* Refuses a classic control on the command line without --demod classic: it would do nothing. */
bool check_receiver_options(const invocation *call, rtty_error *error);

/* Sets every field but the callbacks, from the two groups, --usos, --channel and `audio`. */
rtty_receiver_config receiver_config_of(const invocation *call, const audio_source_info *audio);

#endif
