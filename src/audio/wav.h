/*
 * WAV headers, as functions over bytes in memory.
 *
 * A recorder that writes to a pipe, or that crashes, cannot fill in the size of its audio, and
 * libsndfile believes what it finds there. Here the size is only a hint: the audio ends there if
 * a real chunk follows, and otherwise goes on to the end of the file. There may be more audio in
 * later data chunks: a KiwiSDR writes one after each time stamp.
 */
#ifndef AUDIO_WAV_H
#define AUDIO_WAV_H

#include "audio/pcm.h"

typedef struct {
    pcm_format format;
    size_t header_bytes;
    uint64_t data_bytes;        /* as declared */
    uint64_t file_bytes;        /* as declared */
    size_t auxi_at, auxi_bytes; /* the auxi chunk's body, if it is before the audio */
    bool is_from_kiwi;
} wav_header;

typedef enum {
    WAV_PCM,
    WAV_INCOMPLETE, /* try again with at least header_bytes */
    WAV_OTHER,      /* compressed, or not WAV at all */
    WAV_DAMAGED
} wav_verdict;

enum { WAV_CHUNK_HEADER_BYTES = 8, WAV_MADE_HEADER_BYTES = 46, MAX_HEADER_BYTES = 16 << 20 };

/* Reads RIFF, RIFX, RF64 and BW64. */
wav_verdict wav_parse_header(const unsigned char *bytes, size_t count, wav_header *header);

/*
 * Whether the chunk header at `bytes`, found `position` bytes into the file, opens a real chunk
 * or tag, or another WAV, rather than being more audio.
 */
bool wav_is_chunk(const wav_header *header, const unsigned char *bytes, uint64_t position);
/* The whole length of the chunk at `bytes`, with its header and padding. */
uint64_t wav_chunk_bytes(const unsigned char *bytes, bool big_endian);

/* Returns the header's length. A size that does not fit in 32 bits is written as "unknown". */
size_t wav_make_header(const pcm_format *format, uint64_t data_bytes,
                       unsigned char bytes[WAV_MADE_HEADER_BYTES]);

#endif
