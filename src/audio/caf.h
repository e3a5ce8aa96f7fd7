/*
 * Headers of Apple's Core Audio Format. libsndfile looks past the audio before it reads any, and
 * refuses the "unknown" size that is written to a pipe, so uncompressed CAF is parsed here.
 */
#ifndef AUDIO_CAF_H
#define AUDIO_CAF_H

#include "audio/pcm.h"
#include "sys/input.h"

typedef struct {
    pcm_format format;
    size_t header_bytes;
    uint64_t data_bytes; /* as declared */
} caf_header;

/* Waits for the header at the front of the input. False unless it is one of uncompressed CAF. */
bool peek_caf_header(byte_input *input, caf_header *header);

#endif
