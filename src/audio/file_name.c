#include "audio/file_name.h"

#include <string.h>
#include <strings.h>

#include "audio/iq/name.h"
#include "base/numbers.h"

const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

bool pcm_format_named(const char *path, pcm_format *format)
{
    static const struct {
        const char *extension;
        pcm_encoding encoding;
        unsigned rate_hz;
    } forms[] = {
        {"ulaw", PCM_MU_LAW, 8000},     {"ul", PCM_MU_LAW, 8000},     {"alaw", PCM_A_LAW, 8000},
        {"al", PCM_A_LAW, 8000},        {"sln", PCM_SIGNED, 8000},    {"sln12", PCM_SIGNED, 12000},
        {"sln16", PCM_SIGNED, 16000},   {"sln24", PCM_SIGNED, 24000}, {"sln32", PCM_SIGNED, 32000},
        {"sln44", PCM_SIGNED, 44100},   {"sln48", PCM_SIGNED, 48000}, {"sln96", PCM_SIGNED, 96000},
        {"sln192", PCM_SIGNED, 192000},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (strcasecmp(extension_of(path), forms[i].extension) == 0) {
            *format = (pcm_format){.encoding = forms[i].encoding,
                                   .sample_bytes = forms[i].encoding == PCM_SIGNED ? 2 : 1,
                                   .channels = 1,
                                   .rate_hz = forms[i].rate_hz};
            return true;
        }
    return false;
}

raw_format iq_format_named(const char *path)
{
    static const struct {
        const char *extension;
        raw_format raw;
    } forms[] = {{"cu8", RAW_CU8},
                 {"cs8", RAW_CS8},
                 {"cs16", RAW_CS16},
                 {"cf32", RAW_CF32},
                 {"cfile", RAW_CF32}};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (strcasecmp(extension_of(path), forms[i].extension) == 0)
            return forms[i].raw;
    return gqrx_rate_hz(path) && strcasecmp(extension_of(path), "raw") == 0 ? RAW_CF32 : RAW_NONE;
}

bool is_audio_name(const char *path)
{
    static const char *const extensions[] = {
        "wav", "wave", "flac", "ogg", "oga",  "opus", "mp3", "mp2", "aif",        "aiff",  "aifc",
        "au",  "snd",  "caf",  "w64", "rf64", "voc",  "sph", "gsm", "vox",        "raw",   "pcm",
        "m4a", "aac",  "wma",  "amr", "mp4",  "webm", "mka", "wv",  "sigmf-data", "sigmf", "sdriq"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (strcasecmp(extension_of(path), extensions[i]) == 0)
            return true;
    pcm_format format;
    return pcm_format_named(path, &format) || iq_format_named(path) != RAW_NONE;
}
