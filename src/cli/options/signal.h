/* The signal as the user tells it: a preset fills it in, and each option overrides the preset. */
#ifndef CLI_OPTIONS_SIGNAL_H
#define CLI_OPTIONS_SIGNAL_H

#include "cli/command.h"
#include "code/signal.h"

/* --preset, -M, -S, --shift, --reverse, --baud, --stop, --code, --parity, --usos */
extern const option_group signal_options;
extern const option_group morse_speed_options; /* --wpm, for reading */

/* For a receiver: what is not told stays zero. */
bool signal_to_receive(const invocation *call, rtty_signal *signal, rtty_error *error);
/* For a transmitter: both tones are set, from the wide preset if nothing tells them. */
bool signal_to_send(const invocation *call, rtty_signal *signal, rtty_error *error);

/* The configuration file, if the preset, a tone or the speed comes from it; else NULL. */
const char *signal_configured_in(const invocation *call);

/* The values of --code and --parity that stand for a signal's. */
option_word signal_code_word(const rtty_signal *signal);
option_word signal_parity_word(const rtty_signal *signal);

/* Whether --usos is on or off, so that a receiver is not to learn it. */
bool signal_usos_is_told(const invocation *call);

/* True for --preset type20, which names all 18 channels: signal_to_receive() and signal_to_send()
 * refuse it. */
bool preset_is_type20(const invocation *call);
/* Channel `number`, from 1, with the other options applied. */
bool signal_of_type20(const invocation *call, unsigned number, rtty_signal *signal,
                      rtty_error *error);

/* Whether the preset is NAVTEX, which is SITOR-B with messages in it. */
bool preset_is_navtex(const invocation *call);

#endif
