/* Uncompressed samples, between bytes and floats. */
#ifndef AUDIO_PCM_H
#define AUDIO_PCM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "audio/audio.h"

typedef enum {
    PCM_SIGNED,
    PCM_UNSIGNED,
    PCM_MID_RISE, /* one unsigned byte with zero at 127.5, as from an RTL-SDR */
    PCM_FLOAT,
    PCM_MU_LAW,
    PCM_A_LAW
} pcm_encoding;

typedef struct {
    pcm_encoding encoding;
    unsigned sample_bytes;
    bool big_endian;
    unsigned channels;
    unsigned rate_hz;
} pcm_format;

/* What --raw, --rate and --channels describe: by default, s16 at 48 kHz, mono unless I/Q. */
pcm_format pcm_format_of(const audio_spec *spec);
size_t pcm_frame_bytes(const pcm_format *format);

/* An unsigned number of up to eight bytes. */
uint64_t load_number(const unsigned char *bytes, unsigned count, bool big_endian);
void store_little_endian(unsigned char *bytes, unsigned count, uint64_t number);

void pcm_decode(const pcm_format *format, const unsigned char *bytes, float *samples, size_t count);
/* For the audio formats of pcm_format_of(). Integers clip at full scale. */
void pcm_encode(const pcm_format *format, const float *samples, unsigned char *bytes, size_t count);

#endif
