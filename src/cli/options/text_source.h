/* The text that a command is to send. */
#ifndef CLI_OPTIONS_TEXT_SOURCE_H
#define CLI_OPTIONS_TEXT_SOURCE_H

#include "audio/audio.h"
#include "cli/command.h"
#include "sys/input.h"

/* The command's operands, or else the file at `path`, which must not be where `audio` goes. */
bool open_data(const invocation *call, const char *path, const audio_spec *audio, byte_input *text,
               rtty_error *error);
/* open_data() and then check_text(). */
bool open_text(const invocation *call, const char *path, const audio_spec *audio, byte_input *text,
               rtty_error *error);
/*
 * Fails if the start of the text, as far as it has arrived, is in a code page that would be sent
 * as other letters. Call it again for a pipe, whose text may come after it is opened.
 */
bool check_text(const byte_input *text, rtty_error *error);

#endif
