/* Where the keying of cw, keyer and tape goes: to the air, and as print to standard output. */
#ifndef CLI_MORSE_OUTPUT_H
#define CLI_MORSE_OUTPUT_H

#include "station/mixer.h"
#include "station/morse_air.h"
#include "ui/morse_echo.h"

/* Worked out from the options before anything is opened. */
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
