/*
 * What cw, keyer and tape share: the style of the code, its tone, and where the keying goes.
 * A command lists these with audio_options, audio_out_options and radio_options.
 */
#ifndef CLI_OPTIONS_MORSE_H
#define CLI_OPTIONS_MORSE_H

#include "cli/command.h"
#include "station/mixer.h"
#include "station/morse_air.h"
#include "ui/morse_echo.h"

extern const option_group morse_style_options; /* --wpm, --weight, --ratio: a morse_style */
extern const option_group morse_tone_options;  /* --pitch, --level, --print */

/* Where the keying is to go, worked out before anything is opened. */
typedef struct {
    bool sounds; /* there is audio, as `audio` says */
    audio_spec audio;
    bool live; /* it goes to a sound card or a key line, in real time */
    tx_wiring wiring;
    bool has_ptt, has_key_line;
    double lead_s, tail_s;
    double pitch_hz, amplitude;
    echo_kind print;
    mixer *mixer; /* other sound for the audio, or NULL: see cli/morse/mix.h */
} morse_plan;

/* `usual_tail_s` is for a live output. `rate_hz` is the rate that the audio must have, or 0. */
bool plan_morse(const invocation *call, double usual_tail_s, unsigned rate_hz, morse_plan *plan,
                rtty_error *error);

/* Keying goes to the air and the echo. */
typedef struct {
    morse_air air;
    morse_echo echo;
    mixer_outlet mixed;
} morse_output;

/* Opens and starts `air`, keeping what the caller has set in it. `echo` is the caller's to open. */
bool morse_output_open(morse_output *output, const morse_plan *plan, rtty_error *error);
/* An rtty_on_key whose context is a morse_output. */
void morse_output_key(void *output, int64_t time_ns, bool down);
bool morse_output_advance(morse_output *output, int64_t time_ns, rtty_error *error);
/* Finishes and closes both. Returns `done`, or false for a new failure; the first error stands. */
bool morse_output_close(morse_output *output, bool done, rtty_error *error);

#endif
