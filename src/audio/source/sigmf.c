/* A SigMF recording, named by either of its two files. */
#include "audio/iq/sigmf.h"

#include <stdlib.h>
#include <string.h>

#include "audio/file_name.h"
#include "audio/source/source.h"
#include "base/error.h"
#include "sys/interrupt.h"

bool is_sigmf_name(const char *path)
{
    const char *extension = extension_of(path);
    return strcmp(extension, "sigmf-data") == 0 || strcmp(extension, "sigmf-meta") == 0;
}

/* `part` is "data" or "meta". */
static const char *rename_to(char *path, const char *part)
{
    memcpy(path + strlen(path) - strlen(part), part, strlen(part) + 1);
    return path;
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

bool source_from_sigmf(audio_source *source, const audio_spec *spec, rtty_error *error)
{
    char *path = source->own_path = strdup(spec->path);
    if (!path)
        return out_of_memory(error);
    sigmf_meta meta;
    if (!read_meta(rename_to(path, "meta"), &meta, error))
        return false;
    if (meta.rate_hz == 0 && !spec->rate_hz)
        return failure(error, "%.300s has no core:sample_rate: give --rate", path);
    if (!input_open(&source->input, rename_to(path, "data"), error))
        return false;

    source->said = meta.said;
    source->is_retuned = meta.retune_frame > 0 && !spec->has_own_centre;
    const uint64_t bytes =
        source->is_retuned ? meta.retune_frame * pcm_frame_bytes(&meta.format) : UINT64_MAX;
    if (!source_from_pcm(source, &meta.format, bytes, error))
        return false;
    source->info.rate_hz = meta.rate_hz != 0 ? meta.rate_hz : spec->rate_hz;
    return true;
}
