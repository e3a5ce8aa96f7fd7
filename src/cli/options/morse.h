/*
 * What cw, keyer and tape share: the style of the code, its tone, and where the keying goes.
 * A command lists these with audio_options, audio_out_options and radio_options.
 */
#ifndef CLI_OPTIONS_MORSE_H
#define CLI_OPTIONS_MORSE_H

#include "cli/command.h"
#include "cli/morse/output.h"

extern const option_group morse_style_options; /* --wpm, --weight, --ratio: a morse_style */
extern const option_group morse_tone_options;  /* --pitch, --level, --print */

/* `usual_tail_s` is for a live output. `rate_hz` is the rate that the audio must have, or 0. */
bool plan_morse(const invocation *call, double usual_tail_s, unsigned rate_hz, morse_plan *plan,
                rtty_error *error);
/* Takes out of a plan the PTT and the key line that only the configuration file asks for. */
void plan_off_air(const invocation *call, double usual_tail_s, morse_plan *plan);

#endif
