/*
 * Writes every format but WAV and headerless audio, through libsndfile. Its encoders can lose a
 * failed write, so the writing itself is done here.
 */
#include <sndfile.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "audio/sink/sink.h"
#include "base/error.h"
#include "base/numbers.h"
#include "sys/fault.h"
#include "sys/output.h"

typedef struct {
    SNDFILE *file;
    const audio_sink *sink;
    rtty_error fault;
} sndfile_writer;

static sf_count_t virtual_length(void *context)
{
    struct stat status;
    return fstat(((sndfile_writer *)context)->sink->fd, &status) == 0 ? status.st_size : 0;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void *context)
{
    return lseek(((sndfile_writer *)context)->sink->fd, offset, whence);
}

static sf_count_t virtual_tell(void *context)
{
    return virtual_seek(0, SEEK_CUR, context);
}

static sf_count_t virtual_write(const void *bytes, sf_count_t count, void *context)
{
    sndfile_writer *writer = context;
    if (!has_fault(&writer->fault))
        output_write(writer->sink->fd, bytes, (size_t)count, writer->sink->info.name,
                     &writer->fault);
    return count;
}

static bool encoder_failure(const audio_sink *sink, SNDFILE *file, rtty_error *error)
{
    return failure(error, "cannot write %.250s (%.150s): try another --rate, or a .wav file",
                   sink->info.name, sf_strerror(file));
}

static bool write_sndfile(audio_sink *sink, const float *frames, size_t count, rtty_error *error)
{
    sndfile_writer *writer = sink->writer;
    if (sf_writef_float(writer->file, frames, (sf_count_t)count) != (sf_count_t)count)
        return encoder_failure(sink, writer->file, error);
    return check_no_fault(&writer->fault, error);
}

static bool close_sndfile(audio_sink *sink, rtty_error *error)
{
    sndfile_writer *writer = sink->writer;
    const bool done = (sf_close(writer->file) == 0 || encoder_failure(sink, NULL, error)) &&
                      check_no_fault(&writer->fault, error);
    free(writer);
    return done;
}

bool sink_to_sndfile(audio_sink *sink, int format, rtty_error *error)
{
    static SF_VIRTUAL_IO calls = {virtual_length, virtual_seek, NULL, virtual_write, virtual_tell};
    static const sink_kind kind = {.write = write_sndfile, .close = close_sndfile};
    sndfile_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return out_of_memory(error);
    SF_INFO info = {.samplerate = (int)sink->info.rate_hz,
                    .channels = (int)sink->info.channels,
                    .format = format};
    writer->sink = sink;
    writer->file = sf_open_virtual(&calls, SFM_WRITE, &info, writer);
    if (!writer->file) {
        free(writer);
        return encoder_failure(sink, NULL, error);
    }
    sf_command(writer->file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    sink->kind = &kind;
    sink->writer = writer;
    return true;
}

static int container_for(const char *extension)
{
    int count = 0;
    sf_command(NULL, SFC_GET_FORMAT_MAJOR_COUNT, &count, sizeof count);
    for (int i = 0; i < count; i++) {
        SF_FORMAT_INFO major = {.format = i};
        sf_command(NULL, SFC_GET_FORMAT_MAJOR, &major, sizeof major);
        if (strcasecmp(major.extension, extension) == 0)
            return major.format;
    }
    return 0;
}

int sndfile_format_for(const char *extension, const audio_sink_info *info, raw_format raw)
{
    /* The extensions in common use that libsndfile's own list lacks, or that imply a codec. */
    static const struct {
        const char *extension;
        int format;
    } usual[] = {
        {"ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
        {"oga", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
        {"opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
        {"mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
        {"aif", SF_FORMAT_AIFF},
        {"aifc", SF_FORMAT_AIFF},
        {"snd", SF_FORMAT_AU},
        {"sph", SF_FORMAT_NIST},
    };
    static const int told[] = {
        [RAW_NONE] = SF_FORMAT_PCM_16, [RAW_U8] = SF_FORMAT_PCM_U8,  [RAW_S16] = SF_FORMAT_PCM_16,
        [RAW_S24] = SF_FORMAT_PCM_24,  [RAW_S32] = SF_FORMAT_PCM_32, [RAW_F32] = SF_FORMAT_FLOAT};

    int container = container_for(extension);
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (strcasecmp(usual[i].extension, extension) == 0)
            container = usual[i].format;
    /* WVE and XI each have one fixed sample rate, and SD2 needs a second file. */
    if ((container == SF_FORMAT_WVE && info->rate_hz != 8000) ||
        (container == SF_FORMAT_XI && info->rate_hz != 44100) || container == SF_FORMAT_SD2)
        return 0;
    if (!container || (container & SF_FORMAT_SUBMASK))
        return container;

    const int subtypes[] = {told[raw], SF_FORMAT_PCM_16, SF_FORMAT_DPCM_16, SF_FORMAT_ALAW};
    for (size_t i = 0; i < COUNT_OF(subtypes); i++) {
        const SF_INFO trial = {.samplerate = (int)info->rate_hz,
                               .channels = (int)info->channels,
                               .format = container | subtypes[i]};
        if (sf_format_check(&trial))
            return trial.format;
    }
    return 0;
}
