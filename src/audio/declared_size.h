/* The sizes that headers declare, which show whether the audio has been cut short. */
#ifndef AUDIO_DECLARED_SIZE_H
#define AUDIO_DECLARED_SIZE_H

#include "sys/input.h"

/* False for the placeholders that a writer leaves when it cannot go back to give the true size. */
bool is_real_size(uint64_t declared_bytes);
/* How long the input should be, by the header at its front; 0 if that does not say. */
uint64_t declared_file_bytes(byte_input *input);
/* True if the input is known to end well before `declared_bytes`. */
bool falls_short(const byte_input *input, uint64_t declared_bytes);

#endif
