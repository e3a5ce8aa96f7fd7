/* Tells what kind of audio an input holds, and hands it to the right reader. */
#include "audio/source/source.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "audio/caf.h"
#include "audio/declared_size.h"
#include "audio/file_name.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

/*
 * A header is believed over --raw and --rate, but only one that samples would not mimic. The last
 * four (Matroska, WMA, MP4, WavPack) cannot be read, and are here to be refused.
 */
static bool has_sure_header(byte_input *input)
{
    static const char *const magic[] = {
        "RIFF",    "RIFX", "RF64",  "riff",  "FORM", "fLaC", "OggS",
        "caff",    ".snd", "ID3\3", "ID3\4", "NIST", "Crea", "\x1a\x45\xdf\xa3",
        "0&\xb2u", "ftyp", "wvpk"};
    if (!input_fill(input, 8, WAIT_FOREVER))
        return false;
    for (size_t i = 0; i < COUNT_OF(magic); i++)
        if (memcmp(input->bytes + (strcmp(magic[i], "ftyp") == 0 ? 4 : 0), magic[i], 4) == 0)
            return true;
    return strcasecmp(extension_of(input->name), "mp3") == 0;
}

static bool open_by_header(audio_source *source, rtty_error *error)
{
    byte_input *input = &source->input;
    source->declared_bytes = declared_file_bytes(input);
    wav_header header;
    const wav_verdict verdict = peek_wav_header(input, &header);
    if (verdict == WAV_PCM)
        return source_from_wav(source, &header, error);
    if (input->count == 0)
        return failure(error, "%.300s is empty: check what was meant to write it", input->name);
    caf_header caf;
    if (verdict == WAV_OTHER && peek_caf_header(input, &caf))
        return source_after_header(source, &caf.format, caf.header_bytes, caf.data_bytes, error);
    if (verdict == WAV_OTHER || input->count < 4)
        return source_from_sndfile(source, error);
    if (header.header_bytes > MAX_HEADER_BYTES)
        return failure(error, "%.300s has a header of over %d MB: copy the audio out with ffmpeg",
                       input->name, MAX_HEADER_BYTES >> 20);
    return failure(error, "%.300s has a WAV header that is %s: record or copy it again",
                   input->name, verdict == WAV_DAMAGED ? "damaged" : "cut short");
}

/* The form that the options give, with the rest from the file's name. False if neither tells. */
static bool tell_format(const audio_spec *spec, pcm_format *format)
{
    *format = pcm_format_of(spec);
    pcm_format named;
    if (!pcm_format_named(spec->path, &named))
        return spec->raw || spec->rate_hz;
    if (!spec->raw) {
        format->encoding = named.encoding;
        format->sample_bytes = named.sample_bytes;
    }
    if (!spec->rate_hz)
        format->rate_hz = named.rate_hz;
    return true;
}

static bool open_input(audio_source *source, const audio_spec *spec, rtty_error *error)
{
    byte_input *input = &source->input;
    if (!input_open(input, spec->path, error))
        return false;
    source->info.name = input->name;
    source->info.is_live = !input->is_file;

    pcm_format told;
    if (tell_format(spec, &told) && !has_sure_header(input))
        return source_from_pcm(source, &told, UINT64_MAX, error);
    if (open_by_header(source, error))
        return true;
    return input_check(input, error) && interrupted() && !source->reader &&
           source_from_pcm(source, &told, 0, error);
}

static bool check_form(const audio_source_info *info, rtty_error *error)
{
    if (info->rate_hz < MIN_RATE_HZ || info->rate_hz > MAX_RATE_HZ)
        return failure(error, "%.300s has a sample rate of %.0f Hz: resample it to %d to %d Hz",
                       info->name, info->rate_hz, MIN_RATE_HZ, MAX_RATE_HZ);
    if (info->channels > MAX_CHANNELS)
        return failure(error, "%.300s has %u channels: pick out at most %d with sox's remix",
                       info->name, info->channels, MAX_CHANNELS);
    return true;
}

audio_source *audio_source_open(const audio_spec *spec, rtty_error *error)
{
    audio_source *source = calloc(1, sizeof *source);
    if (!source) {
        out_of_memory(error);
        return NULL;
    }
    if ((spec->path ? open_input(source, spec, error) : source_from_card(source, spec, error)) &&
        check_form(&source->info, error))
        return source;
    audio_source_close(source);
    return NULL;
}

const audio_source_info *audio_source_about(const audio_source *source)
{
    return &source->info;
}

audio_status audio_source_read(audio_source *source, double timeout_s, audio_block *block,
                               rtty_error *error)
{
    *block = (audio_block){.frames = source->samples};
    const audio_status status =
        interrupted() ? AUDIO_END : source->read(source, timeout_s, &block->count, error);
    if (status == AUDIO_END && !interrupted() &&
        falls_short(&source->input, source->declared_bytes))
        source->info.is_cut_short = true;
    return status == AUDIO_END && !input_check(&source->input, error) ? AUDIO_FAILED : status;
}

void audio_source_close(audio_source *source)
{
    if (!source)
        return;
    if (source->reader)
        source->close(source->reader);
    input_close(&source->input);
    free(source);
}
