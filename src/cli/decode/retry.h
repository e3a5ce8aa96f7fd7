/* Waiting for a sound card or a sound server that is not there. */
#ifndef CLI_DECODE_RETRY_H
#define CLI_DECODE_RETRY_H

#include "audio/audio.h"
#include "cli/command.h"

/*
 * Prints why the card failed, from `error`, then reopens it as soon as possible and prints how long
 * the gap was. Returns NULL if a setting is wrong, or at an interrupt, which clears the error.
 */
audio_source *await_sound_card(const invocation *call, rtty_error *error);

#endif
