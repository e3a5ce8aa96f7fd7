/*
 * Software radios and radio frequencies. A command that lists iq_options takes I/Q: for it,
 * open_audio_in() sets the source's is_iq by the options, the name and the metadata.
 */
#ifndef CLI_OPTIONS_IQ_H
#define CLI_OPTIONS_IQ_H

#include "audio/audio.h"
#include "audio/radio_scale.h"
#include "cli/command.h"
#include "rtty/signal.h"

extern const option_group iq_options;        /* --iq, --swap-iq, --centre, --dial, --sideband */
extern const option_group frequency_options; /* --frequency */

/* Where and when an open source was on the air. */
typedef struct {
    bool is_iq;         /* each frame is I and Q; --swap-iq has been applied */
    radio_scale scale;  /* for radio_hz_of() */
    double start_utc_s; /* of the first sample, since 1970; 0 if the source does not say */
    bool is_named;      /* --frequency names a signal */
    double named_hz;    /* that signal's offset from the centre, or its audio tone */
} radio_input;

/* Refuses options that do not suit the source, as --dial with I/Q. */
bool radio_input_of(const invocation *call, const audio_source_info *audio, radio_input *input,
                    rtty_error *error);

/* `told` for this input: I/Q has no told tones, and --frequency gives audio its mark. */
rtty_signal signal_in(const radio_input *input, const rtty_signal *told);

/* Fills in what the options say of I/Q, given the spec's `raw`. */
bool complete_iq_spec(const invocation *call, audio_spec *spec, rtty_error *error);

#endif
