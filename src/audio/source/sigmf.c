/* A SigMF recording, named by either of its two files. */
#include "audio/iq/sigmf.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "audio/file_name.h"
#include "audio/source/source.h"
#include "base/error.h"
#include "sys/interrupt.h"
#include "sys/output.h"

bool is_sigmf_name(const char *path)
{
    const char *extension = extension_of(path);
    return strcmp(extension, "sigmf-data") == 0 || strcmp(extension, "sigmf-meta") == 0;
}

/* The first `kept` bytes of a path, and then `ending`. To be freed; NULL if out of memory. */
static char *path_with(const char *path, size_t kept, const char *ending)
{
    const size_t bytes = kept + strlen(ending) + 1;
    char *joined = malloc(bytes);
    if (joined)
        snprintf(joined, bytes, "%.*s%s", (int)kept, path, ending);
    return joined;
}

static char *meta_path_of(const char *path)
{
    return path_with(path, (size_t)(extension_of(path) - path), "sigmf-meta");
}

/* A data file that the user has named is the one to read, whatever its metadata names. */
static char *data_path_of(const char *path, const char *dataset)
{
    const char *slash = strrchr(path, '/');
    if (*dataset && strcmp(extension_of(path), "sigmf-meta") == 0)
        return path_with(path, slash ? (size_t)(slash + 1 - path) : 0, dataset);
    return path_with(path, (size_t)(extension_of(path) - path), "sigmf-data");
}

static bool read_meta(const char *path, sigmf_meta *meta, rtty_error *error)
{
    byte_input input;
    bool done = input_open(&input, path, error);
    if (done && input_fill(&input, MAX_HEADER_BYTES + 1, WAIT_FOREVER))
        done = failure(error, "%.300s is over %d MB: take out its annotations", path,
                       MAX_HEADER_BYTES >> 20);
    done = done && input_check(&input, error) &&
           sigmf_parse(input.bytes, input.count, path, meta, error);
    input_close(&input);
    return done;
}

bool check_not_recording(const char *output_path, const char *input_path, rtty_error *error)
{
    if (!check_not_input(output_path, input_path, error))
        return false;
    if (!input_path || !is_sigmf_name(input_path))
        return true;
    char *meta_path = meta_path_of(input_path);
    sigmf_meta meta;
    /*
     * Errors in the metadata are reported later, when the recording is opened. Metadata on a pipe
     * can be read only once, so it is not read here.
     */
    struct stat status;
    const bool is_read = meta_path && stat(meta_path, &status) == 0 && S_ISREG(status.st_mode) &&
                         read_meta(meta_path, &meta, NULL);
    char *data_path = data_path_of(input_path, is_read ? meta.dataset : "");
    const bool is_apart = meta_path && data_path
                              ? check_not_input(output_path, meta_path, error) &&
                                    check_not_input(output_path, data_path, error)
                              : out_of_memory(error);
    free(meta_path);
    free(data_path);
    return is_apart;
}

/* How many bytes of samples are to be read; UINT64_MAX for all. The input stands at the first. */
static uint64_t bytes_to_read(const audio_source *source, const sigmf_meta *meta)
{
    const byte_input *input = &source->input;
    if (source->is_retuned)
        return meta->retune_frame * pcm_frame_bytes(&meta->format);
    if (meta->trailing_bytes == 0 || !input->is_file)
        return UINT64_MAX;
    const uint64_t other_bytes = input->position + meta->trailing_bytes;
    return input->file_bytes > other_bytes ? input->file_bytes - other_bytes : 0;
}

bool source_from_sigmf(audio_source *source, const audio_spec *spec, rtty_error *error)
{
    char *meta_path = meta_path_of(spec->path);
    if (!meta_path)
        return out_of_memory(error);
    sigmf_meta meta;
    const bool is_described =
        read_meta(meta_path, &meta, error) &&
        (meta.rate_hz != 0 || spec->rate_hz ||
         failure(error, "%.300s has no core:sample_rate: give --rate", meta_path));
    free(meta_path);
    if (!is_described)
        return false;
    source->own_path = data_path_of(spec->path, meta.dataset);
    if (!source->own_path)
        return out_of_memory(error);
    if (!input_open(&source->input, source->own_path, error))
        return false;

    source->said = meta.said;
    source->is_retuned = meta.retune_frame > 0 && !spec->has_own_centre;
    input_skip(&source->input, meta.header_bytes);
    if (!source_from_pcm(source, &meta.format, bytes_to_read(source, &meta), error))
        return false;
    source->info.rate_hz = meta.rate_hz != 0 ? meta.rate_hz : spec->rate_hz;
    source->info.clock_jumps = source->is_retuned ? 0 : meta.clock_jumps;
    return true;
}
