/* Works out what kind of output is wanted, and hands it to the right writer. */
#include "audio/sink/sink.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "audio/file_name.h"
#include "audio/pcm.h"
#include "base/error.h"
#include "base/numbers.h"
#include "sys/clock.h"
#include "sys/output.h"

static bool open_writer(audio_sink *sink, const char *path, rtty_error *error)
{
    sink->fd = strcmp(path, "-") == 0 ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                      : open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    struct stat status;
    if (sink->fd < 0 || fstat(sink->fd, &status) != 0)
        return output_failure(sink->info.name, error);
    sink->info.is_live = !S_ISREG(status.st_mode) && !sink->keeps_old_file;
    return sink->sndfile_format ? sink_to_sndfile(sink, sink->sndfile_format, error)
                                : sink_to_pcm(sink, &sink->spec, sink->is_wav, error);
}

static bool close_writer(audio_sink *sink, rtty_error *error)
{
    bool done = !sink->writer || sink->kind->close(sink, error);
    if (sink->fd >= 0 && close(sink->fd) != 0 && done)
        done = output_failure(sink->info.name, error);
    sink->writer = NULL;
    sink->fd = -1;
    return done;
}

static bool open_output(audio_sink *sink, const audio_spec *spec, rtty_error *error)
{
    const bool standard = strcmp(spec->path, "-") == 0;
    const pcm_format form = pcm_format_of(spec);
    sink->info = (audio_sink_info){.name = standard ? "standard output" : spec->path,
                                   .rate_hz = form.rate_hz,
                                   .channels = form.channels};

    const char *extension = extension_of(spec->path);
    const bool wav = strcasecmp(extension, "wav") == 0 || (!*extension && !spec->raw);
    const bool bare = strcasecmp(extension, "raw") == 0 || strcasecmp(extension, "pcm") == 0;
    const int format = wav || bare ? 0 : sndfile_format_for(extension, &sink->info, spec->raw);
    if (!wav && !bare && !format && !spec->raw)
        return refuse(
            error,
            "cannot write .%.20s audio at %u Hz with %u channel(s): end the name in .wav, "
            ".flac, .ogg or .mp3, or give --raw",
            extension, form.rate_hz, form.channels);

    sink->spec = *spec;
    sink->is_wav = wav;
    sink->sndfile_format = format;
    /* Trying the encoder on /dev/null first lets it fail while an old file is still whole. */
    struct stat old;
    sink->keeps_old_file = !standard && stat(spec->path, &old) == 0 && S_ISREG(old.st_mode) &&
                           old.st_size > 0 && access(spec->path, W_OK) == 0;
    return open_writer(sink, sink->keeps_old_file ? "/dev/null" : spec->path, error);
}

static bool replace_file(audio_sink *sink, rtty_error *error)
{
    close_writer(sink, NULL);
    sink->keeps_old_file = false;
    return open_writer(sink, sink->spec.path, error);
}

static bool release(audio_sink *sink, rtty_error *error)
{
    const bool done = close_writer(sink, error);
    free(sink);
    return done;
}

audio_sink *audio_sink_open(const audio_spec *spec, rtty_error *error)
{
    audio_sink *sink = calloc(1, sizeof *sink);
    if (!sink) {
        out_of_memory(error);
        return NULL;
    }
    sink->fd = -1;
    if (spec->path ? open_output(sink, spec, error) : sink_to_card(sink, spec, error))
        return sink;
    release(sink, NULL);
    return NULL;
}

const audio_sink_info *audio_sink_about(const audio_sink *sink)
{
    return &sink->info;
}

bool audio_sink_write_frames(audio_sink *sink, const float *frames, size_t count, rtty_error *error)
{
    if (sink->keeps_old_file && count > 0 && !replace_file(sink, error))
        return false;
    if (!sink->writer)
        return failure(error, "cannot write %.300s: write somewhere else", sink->info.name);
    const size_t channels = sink->info.channels;
    sink->ends_at_s = fmax(sink->ends_at_s, monotonic_s()) + (double)count / sink->info.rate_hz;
    for (size_t done = 0; done < count;) {
        const size_t step = min_size(count - done, SINK_BLOCK_SAMPLES / channels);
        if (!sink->kind->write(sink, frames + done * channels, step, error))
            return false;
        done += step;
    }
    return true;
}

bool audio_sink_write(audio_sink *sink, const float *samples, size_t count, rtty_error *error)
{
    const size_t channels = sink->info.channels;
    float frames[SINK_BLOCK_SAMPLES];
    for (size_t done = 0; done < count;) {
        const size_t step = min_size(count - done, SINK_BLOCK_SAMPLES / channels);
        for (size_t i = 0; i < step; i++)
            for (size_t channel = 0; channel < channels; channel++)
                frames[i * channels + channel] = samples[done + i];
        if (!audio_sink_write_frames(sink, frames, step, error))
            return false;
        done += step;
    }
    return true;
}

double audio_sink_queued_s(audio_sink *sink)
{
    return sink->kind->queued_s ? sink->kind->queued_s(sink)
                                : fmax(0, sink->ends_at_s - monotonic_s());
}

bool audio_sink_drain(audio_sink *sink, rtty_error *error)
{
    return !sink->kind->drain || sink->kind->drain(sink, error);
}

void audio_sink_abort(audio_sink *sink)
{
    if (sink->kind->abort)
        sink->kind->abort(sink);
}

bool audio_sink_close(audio_sink *sink, rtty_error *error)
{
    if (!sink)
        return true;
    const bool drained = audio_sink_drain(sink, error);
    return release(sink, drained ? error : NULL) && drained;
}
