/*
 * Where audio comes from and goes. A command lists audio_options, and after it audio_in_options,
 * audio_out_options or both.
 *
 * A device named in the configuration file only says which sound card is the default one, so it
 * never takes the place of a pipe.
 */
#ifndef CLI_OPTIONS_AUDIO_H
#define CLI_OPTIONS_AUDIO_H

#include "audio/audio.h"
#include "cli/command.h"

extern const option_group audio_options;     /* --device, --raw, --rate, --channels */
extern const option_group audio_in_options;  /* --in-device, --channel */
extern const option_group audio_out_options; /* -o, --out-device */

/* `path` is the FILE operand or NULL. On return spec->path is NULL if a sound card is meant. */
bool audio_in_spec(const invocation *call, const char *path, audio_spec *spec, rtty_error *error);
/* Refuses an output that is also standard input, or a FILE operand. */
bool audio_out_spec(const invocation *call, audio_spec *spec, rtty_error *error);
/* The sample rate that an output of this spec will have. */
unsigned audio_out_rate_hz(const audio_spec *spec);
/* What --channel gave, from 1; 0 if it was not given. */
unsigned audio_in_channel(const invocation *call);

/* Opens the input and checks --channel against it. With a live one, Ctrl-C is a normal end. */
audio_source *open_audio_in(const invocation *call, const char *path, rtty_error *error);
/* The input's name in JSON and before lines: `path`, or else the sound card's name or "-". */
const char *audio_in_label(const char *path, const audio_source_info *audio);
/* Notes any overruns or damage, and closes. `source` may be NULL. */
void close_audio_in(audio_source *source);
/* Notes any gaps in what a sound card played. `sink` may be NULL. */
void note_underruns(const audio_sink *sink);

#endif
