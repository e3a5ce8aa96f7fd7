/* The sizes in headers, against which audio shows itself to be cut short. */
#ifndef AUDIO_DECLARED_SIZE_H
#define AUDIO_DECLARED_SIZE_H

#include "sys/input.h"

/* False for the sizes that writers declare when they cannot go back to give the true one. */
bool is_real_size(uint64_t declared_bytes);
/* How long the input should be, by the header at its front; 0 if that does not say. */
uint64_t declared_file_bytes(byte_input *input);
/* True if the input is known to end well before that. */
bool falls_short(const byte_input *input, uint64_t declared_bytes);

#endif
