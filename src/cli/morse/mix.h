/* --mix and --mix-device: a tape or a receiver, heard together with the tone of keyer or tape. */
#ifndef CLI_MORSE_MIX_H
#define CLI_MORSE_MIX_H

#include "cli/options/morse.h"

extern const option_group mix_options;

bool mix_is_asked(const invocation *call);
/* Refuses an output, other than the audio, that --mix reads. */
bool check_not_mixed(const invocation *call, const char *output_path, rtty_error *error);
/* If a mix is asked for, opens it as the plan's mixer, and gives the plan its sample rate. */
bool open_mix(const invocation *call, morse_plan *plan, rtty_error *error);
/* Call this once nothing plays from the mixer any more. `mix` may be NULL. */
void close_mix(mixer *mix);

#endif
