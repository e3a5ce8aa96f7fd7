#include "audio/wav.h"

#include <string.h>

#include "base/numbers.h"

enum { TAG_PCM = 1, TAG_FLOAT = 3, TAG_A_LAW = 6, TAG_MU_LAW = 7, TAG_EXTENSIBLE = 0xFFFE };
enum { RIFF_HEADER_BYTES = 12, FORMAT_BYTES = 16, EXTENSIBLE_FORMAT_BYTES = 26, DS64_BYTES = 16 };

static bool starts_with(const unsigned char *bytes, const char *text)
{
    return memcmp(bytes, text, strlen(text)) == 0;
}

uint64_t wav_chunk_bytes(const unsigned char *bytes, bool big_endian)
{
    const uint64_t size = load_number(bytes + 4, 4, big_endian);
    return WAV_CHUNK_HEADER_BYTES + size + size % 2;
}

static wav_verdict parse_format(const unsigned char *body, uint64_t size, pcm_format *format)
{
    if (size < FORMAT_BYTES)
        return WAV_DAMAGED;
    const bool big = format->big_endian;
    uint64_t tag = load_number(body, 2, big);
    if (tag == TAG_EXTENSIBLE && size >= EXTENSIBLE_FORMAT_BYTES)
        tag = load_number(body + 24, 2, big);
    format->channels = (unsigned)load_number(body + 2, 2, big);
    format->rate_hz = (unsigned)load_number(body + 4, 4, big);
    if (format->channels == 0)
        return WAV_DAMAGED;

    /* Some writers get the frame size wrong; it is believed only where it means padded samples. */
    const unsigned needed = (unsigned)(load_number(body + 14, 2, big) + 7) / 8;
    const unsigned given = (unsigned)load_number(body + 12, 2, big) / format->channels;
    const unsigned bytes = needed == 3 && given == 4 ? given : needed;
    format->sample_bytes = bytes;
    switch (tag) {
    case TAG_PCM:
        format->encoding = bytes == 1 ? PCM_UNSIGNED : PCM_SIGNED;
        return bytes >= 1 && bytes <= 8 ? WAV_PCM : WAV_DAMAGED;
    case TAG_FLOAT:
        format->encoding = PCM_FLOAT;
        return bytes == 4 || bytes == 8 ? WAV_PCM : WAV_DAMAGED;
    case TAG_A_LAW:
    case TAG_MU_LAW:
        format->encoding = tag == TAG_A_LAW ? PCM_A_LAW : PCM_MU_LAW;
        return bytes == 1 ? WAV_PCM : WAV_DAMAGED;
    default:
        return WAV_OTHER;
    }
}

static bool has_bytes(wav_header *header, uint64_t wanted, size_t count)
{
    header->header_bytes = wanted > MAX_HEADER_BYTES ? MAX_HEADER_BYTES + 1 : (size_t)wanted;
    return wanted <= count && wanted <= MAX_HEADER_BYTES;
}

static wav_verdict parse_chunks(const unsigned char *bytes, size_t count, wav_header *header)
{
    const bool big = header->format.big_endian;
    wav_verdict verdict = WAV_DAMAGED;
    for (uint64_t at = RIFF_HEADER_BYTES;;) {
        if (!has_bytes(header, at + WAV_CHUNK_HEADER_BYTES, count))
            return WAV_INCOMPLETE;
        const unsigned char *chunk = bytes + at;
        const unsigned char *body = chunk + WAV_CHUNK_HEADER_BYTES;
        const uint64_t size = load_number(chunk + 4, 4, big);
        if (starts_with(chunk, "data")) {
            if (size != UINT32_MAX || !header->data_bytes)
                header->data_bytes = size;
            return verdict;
        }
        at += wav_chunk_bytes(chunk, big);
        if (!has_bytes(header, at, count))
            return WAV_INCOMPLETE;
        if (starts_with(chunk, "fmt ") &&
            (verdict = parse_format(body, size, &header->format)) != WAV_PCM)
            return verdict;
        if (starts_with(chunk, "ds64") && size >= DS64_BYTES) {
            header->file_bytes = load_number(body, 8, big) + WAV_CHUNK_HEADER_BYTES;
            header->data_bytes = load_number(body + 8, 8, big);
        }
        if (starts_with(chunk, "auxi")) {
            header->auxi_at = (size_t)(body - bytes);
            header->auxi_bytes = (size_t)size;
        }
        header->is_from_kiwi = header->is_from_kiwi || starts_with(chunk, "kiwi");
    }
}

wav_verdict wav_parse_header(const unsigned char *bytes, size_t count, wav_header *header)
{
    *header = (wav_header){0};
    if (!has_bytes(header, 4, count))
        return WAV_INCOMPLETE;
    header->format.big_endian = starts_with(bytes, "RIFX");
    if (!header->format.big_endian && !starts_with(bytes, "RIFF") && !starts_with(bytes, "RF64") &&
        !starts_with(bytes, "BW64"))
        return WAV_OTHER;
    if (!has_bytes(header, RIFF_HEADER_BYTES, count))
        return WAV_INCOMPLETE;
    if (!starts_with(bytes + 8, "WAVE"))
        return WAV_OTHER;
    header->file_bytes = wav_chunk_bytes(bytes, header->format.big_endian);
    return parse_chunks(bytes, count, header);
}

bool wav_is_chunk(const wav_header *header, const unsigned char *bytes, uint64_t position)
{
    /* Taggers, cat(1) and a KiwiSDR's recorder append these and leave the file's size wrong. */
    static const char *const appended[] = {"RIFF",  "LIST", "id3 ", "ID3 ", "ID3\3",
                                           "ID3\4", "APET", "kiwi", "data"};
    for (size_t i = 0; i < COUNT_OF(appended); i++)
        if (starts_with(bytes, appended[i]))
            return true;

    for (size_t i = 0; i < 4; i++)
        if (bytes[i] < ' ' || bytes[i] > '~')
            return false;
    const uint64_t length = wav_chunk_bytes(bytes, header->format.big_endian);
    return length <= MAX_HEADER_BYTES && position + length <= header->file_bytes;
}

size_t wav_make_header(const pcm_format *format, uint64_t data_bytes,
                       unsigned char bytes[WAV_MADE_HEADER_BYTES])
{
    /* The fmt chunk of any format but integer PCM ends with the size of an extension, here 0. */
    const bool floats = format->encoding == PCM_FLOAT;
    const size_t format_bytes = FORMAT_BYTES + (floats ? 2 : 0);
    const size_t data_at = RIFF_HEADER_BYTES + WAV_CHUNK_HEADER_BYTES + format_bytes;
    const bool fits = data_bytes < UINT32_MAX - data_at;
    const struct {
        size_t at;
        unsigned count;
        uint64_t value;
    } fields[] = {
        {0, 4, load_number((const unsigned char *)"RIFF", 4, false)},
        {4, 4, fits ? data_at + data_bytes + data_bytes % 2 : UINT32_MAX},
        {8, 8, load_number((const unsigned char *)"WAVEfmt ", 8, false)},
        {16, 4, format_bytes},
        {20, 2, floats ? TAG_FLOAT : TAG_PCM},
        {22, 2, format->channels},
        {24, 4, format->rate_hz},
        {28, 4, format->rate_hz * pcm_frame_bytes(format)},
        {32, 2, pcm_frame_bytes(format)},
        {34, 4, (uint64_t)8 * format->sample_bytes},
        {data_at, 4, load_number((const unsigned char *)"data", 4, false)},
        {data_at + 4, 4, fits ? data_bytes : UINT32_MAX},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        store_little_endian(bytes + fields[i].at, fields[i].count, fields[i].value);
    return data_at + WAV_CHUNK_HEADER_BYTES;
}
