/*
 * Finding MPEG audio. A stream has no header but those of its frames, and a listener may join it
 * anywhere. Eleven set bits open a frame, but they are common in other data too.
 */
#ifndef AUDIO_MPEG_H
#define AUDIO_MPEG_H

#include "sys/input.h"

/* If a run of frames starts within one frame's length, makes that the start of the input. */
bool mpeg_synchronise(byte_input *input);
/* True if the input starts with a sync word that would mislead libsndfile, but is not MPEG. */
bool mpeg_has_false_sync(byte_input *input);

#endif
