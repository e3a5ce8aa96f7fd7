/* What lies behind an audio_sink: the three kinds of writer, and what they share. */
#ifndef AUDIO_SINK_SINK_H
#define AUDIO_SINK_SINK_H

#include "audio/audio.h"

enum { SINK_BLOCK_SAMPLES = 4096 };

typedef struct {
    /* Each call is given at most SINK_BLOCK_SAMPLES. */
    bool (*write)(audio_sink *sink, const float *frames, size_t count, rtty_error *error);
    /* Completes the output and frees the writer. */
    bool (*close)(audio_sink *sink, rtty_error *error);
    /* Only a sound card has these. */
    double (*queued_s)(audio_sink *sink);
    bool (*drain)(audio_sink *sink, rtty_error *error);
    void (*abort)(audio_sink *sink);
} sink_kind;

struct audio_sink {
    audio_sink_info info;
    const sink_kind *kind;
    void *writer;
    audio_spec spec; /* this and the next three fields are unused by a sound card */
    bool is_wav;
    int sndfile_format;
    bool keeps_old_file; /* an existing file is left untouched until the first frame is written */
    int fd;              /* of a file or pipe */
    double ends_at_s;    /* when a listener would have heard all that has been written */
};

/* Each of these sets the sink's kind and writer. The last two write to sink->fd. */
bool sink_to_card(audio_sink *sink, const audio_spec *spec, rtty_error *error);
bool sink_to_pcm(audio_sink *sink, const audio_spec *spec, bool wav, rtty_error *error);
bool sink_to_sndfile(audio_sink *sink, int format, rtty_error *error);

/* libsndfile's format for a file's extension, or 0 if it has none. */
int sndfile_format_for(const char *extension, const audio_sink_info *info, raw_format raw);

#endif
