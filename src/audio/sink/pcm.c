/* Headerless audio, and WAV, which libsndfile cannot write to a pipe. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "audio/sink/sink.h"
#include "audio/wav.h"
#include "base/error.h"
#include "sys/output.h"

typedef struct {
    pcm_format format;
    off_t header_at; /* negative if there is no header that can be put right at the end */
    uint64_t data_bytes;
} pcm_writer;

static bool write_pcm(audio_sink *sink, const float *frames, size_t count, rtty_error *error)
{
    pcm_writer *writer = sink->writer;
    unsigned char bytes[SINK_BLOCK_SAMPLES * sizeof(float)];
    const size_t byte_count = count * pcm_frame_bytes(&writer->format);
    pcm_encode(&writer->format, frames, bytes, count * writer->format.channels);
    writer->data_bytes += byte_count;
    return output_write(sink->fd, bytes, byte_count, sink->info.name, error);
}

static bool complete_header(audio_sink *sink, const pcm_writer *writer, rtty_error *error)
{
    unsigned char header[WAV_MADE_HEADER_BYTES];
    const size_t length = wav_make_header(&writer->format, writer->data_bytes, header);
    return output_write(sink->fd, "", writer->data_bytes % 2, sink->info.name, error) &&
           (pwrite(sink->fd, header, length, writer->header_at) == (ssize_t)length ||
            output_failure(sink->info.name, error));
}

static bool close_pcm(audio_sink *sink, rtty_error *error)
{
    pcm_writer *writer = sink->writer;
    const bool done = writer->header_at < 0 || complete_header(sink, writer, error);
    free(writer);
    return done;
}

bool sink_to_pcm(audio_sink *sink, const audio_spec *spec, bool wav, rtty_error *error)
{
    static const sink_kind kind = {.write = write_pcm, .close = close_pcm};
    pcm_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return out_of_memory(error);
    writer->format = pcm_format_of(spec);
    const bool can_rewrite = !sink->info.is_live && !(fcntl(sink->fd, F_GETFL) & O_APPEND);
    writer->header_at = wav && can_rewrite ? lseek(sink->fd, 0, SEEK_CUR) : -1;
    sink->kind = &kind;
    sink->writer = writer;

    unsigned char header[WAV_MADE_HEADER_BYTES];
    const size_t length = wav_make_header(&writer->format, UINT64_MAX, header);
    return !wav || output_write(sink->fd, header, length, sink->info.name, error);
}
