#include "audio/caf.h"

#include <math.h>
#include <string.h>

#include "audio/wav.h"
#include "sys/interrupt.h"

enum {
    FILE_HEADER_BYTES = 8,
    CHUNK_HEADER_BYTES = 12,
    DESCRIPTION_BYTES = 32,
    EDIT_COUNT_BYTES = 4
};
enum { FLAG_FLOAT = 1, FLAG_LITTLE_ENDIAN = 2 };

static bool parse_description(const unsigned char *body, pcm_format *format)
{
    const uint64_t rate_bits = load_number(body, 8, true);
    double rate_hz;
    memcpy(&rate_hz, &rate_bits, sizeof rate_hz);
    const unsigned char *codec = body + 8;
    const uint64_t flags = load_number(body + 12, 4, true);
    const uint64_t frame_bytes = load_number(body + 16, 4, true);
    const uint64_t channels = load_number(body + 24, 4, true);
    const uint64_t bits = load_number(body + 28, 4, true);
    if (!(rate_hz >= 1 && rate_hz <= INT32_MAX) || channels == 0 || bits == 0 || bits > 64 ||
        8 * frame_bytes != bits * channels || bits % 8 != 0)
        return false;

    *format = (pcm_format){.encoding = flags & FLAG_FLOAT ? PCM_FLOAT : PCM_SIGNED,
                           .sample_bytes = (unsigned)bits / 8,
                           .big_endian = !(flags & FLAG_LITTLE_ENDIAN),
                           .channels = (unsigned)channels,
                           .rate_hz = (unsigned)lround(rate_hz)};
    if (memcmp(codec, "lpcm", 4) == 0)
        return format->encoding == PCM_SIGNED || bits == 32 || bits == 64;
    format->encoding = codec[0] == 'u' ? PCM_MU_LAW : PCM_A_LAW;
    return (memcmp(codec, "ulaw", 4) == 0 || memcmp(codec, "alaw", 4) == 0) && bits == 8;
}

bool peek_caf_header(byte_input *input, caf_header *header)
{
    const size_t description_at = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES;
    if (!input_fill(input, description_at + DESCRIPTION_BYTES, WAIT_FOREVER) ||
        memcmp(input->bytes, "caff", 4) != 0 ||
        memcmp(input->bytes + FILE_HEADER_BYTES, "desc", 4) != 0 ||
        !parse_description(input->bytes + description_at, &header->format))
        return false;

    for (size_t at = FILE_HEADER_BYTES;
         at < MAX_HEADER_BYTES && input_fill(input, at + CHUNK_HEADER_BYTES, WAIT_FOREVER);) {
        const uint64_t size = load_number(input->bytes + at + 4, 8, true);
        if (memcmp(input->bytes + at, "data", 4) == 0) {
            header->header_bytes = at + CHUNK_HEADER_BYTES + EDIT_COUNT_BYTES;
            header->data_bytes = size > EDIT_COUNT_BYTES ? size - EDIT_COUNT_BYTES : 0;
            return true;
        }
        if (size > MAX_HEADER_BYTES)
            return false;
        at += CHUNK_HEADER_BYTES + (size_t)size;
    }
    return false;
}
