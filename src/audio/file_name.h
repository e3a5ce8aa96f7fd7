/* What a file's name says of the audio in it. */
#ifndef AUDIO_FILE_NAME_H
#define AUDIO_FILE_NAME_H

#include "audio/pcm.h"

/* What follows the last dot of the name, or "". */
const char *extension_of(const char *path);
/* True also for formats that cannot be read, so that they are refused and not passed over. */
bool is_audio_name(const char *path);
/* True if the extension names a headerless format, as those of Asterisk's recordings do. */
bool pcm_format_named(const char *path, pcm_format *format);
/* The form of headerless I/Q that the name stands for, or RAW_NONE. */
raw_format iq_format_named(const char *path);

#endif
