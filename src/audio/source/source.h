/* What lies behind an audio_source: the kinds of reader, and what they share. */
#ifndef AUDIO_SOURCE_SOURCE_H
#define AUDIO_SOURCE_SOURCE_H

#include "audio/audio.h"
#include "audio/iq/description.h"
#include "audio/wav.h"
#include "sys/input.h"

enum { SOURCE_BLOCK_SAMPLES = 16384 };

struct audio_source {
    audio_source_info info;
    byte_input input;        /* unused by a sound card */
    uint64_t declared_bytes; /* of the whole input, or 0 */
    char *own_path;          /* the input's path, if it differs from that in the spec */
    description said;
    float gains[2]; /* of I and Q; one that is negative mirrors the spectrum */
    bool has_given_audio;
    bool is_retuned; /* the reader ends early, where the centre changes */
    /* Leaves *count frames in `samples`. */
    audio_status (*read)(audio_source *source, double timeout_s, size_t *count, rtty_error *error);
    void (*close)(void *reader);
    void *reader;
    float samples[SOURCE_BLOCK_SAMPLES];
};

/* Each of these sets the source's reader, rate and channels. */
bool source_from_card(audio_source *source, const audio_spec *spec, rtty_error *error);
/* The input stands at the first sample. UINT64_MAX bytes means all that there is. */
bool source_from_pcm(audio_source *source, const pcm_format *format, uint64_t data_bytes,
                     rtty_error *error);
/* The input stands at the header, which has been parsed. */
bool source_from_wav(audio_source *source, const wav_header *header, rtty_error *error);
/*
 * As source_from_wav(), for any other header before uncompressed samples. `declared_bytes` may be a
 * placeholder.
 */
bool source_after_header(audio_source *source, const pcm_format *format, uint64_t header_bytes,
                         uint64_t declared_bytes, rtty_error *error);
bool source_from_sndfile(audio_source *source, rtty_error *error);
/* Unlike the functions above, this opens the input itself. */
bool source_from_sigmf(audio_source *source, const audio_spec *spec, rtty_error *error);
bool is_sigmf_name(const char *path);

/* Parses a WAV header at the front of the input, waiting for as much of it as is needed. */
wav_verdict peek_wav_header(byte_input *input, wav_header *header);

#endif
