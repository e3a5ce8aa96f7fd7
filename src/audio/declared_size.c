#include "audio/declared_size.h"

#include <string.h>

#include "audio/pcm.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

/* Writers disagree on whether a size counts the header and the padding. */
enum { SLACK_BYTES = 64 };

bool is_real_size(uint64_t declared_bytes)
{
    /* A placeholder is zero, or about the largest number that fits 32 or 64 bits, signed or not. */
    const uint64_t least_placeholder = 0x7E000000;
    return (declared_bytes > 0 && declared_bytes < least_placeholder) ||
           (declared_bytes > (uint64_t)UINT32_MAX + SLACK_BYTES && declared_bytes < (uint64_t)1
                                                                                        << 40);
}

uint64_t declared_file_bytes(byte_input *input)
{
    static const struct {
        const char *magic;
        unsigned at, count;
        bool big_endian;
    } fields[] = {
        {"RIFF", 4, 4, false},  /* WAV */
        {"RIFX", 4, 4, true},   /* big-endian WAV */
        {"RF64", 20, 8, false}, /* WAV of over 4 GiB */
        {"BW64", 20, 8, false}, /* the ITU's name for RF64 */
        {"riff", 16, 8, false}, /* W64 */
        {"FORM", 4, 4, true},   /* AIFF */
        {".snd", 8, 4, true},   /* AU */
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (input_fill(input, fields[i].at + fields[i].count, WAIT_FOREVER) &&
            memcmp(input->bytes, fields[i].magic, 4) == 0) {
            const uint64_t size =
                load_number(input->bytes + fields[i].at, fields[i].count, fields[i].big_endian);
            return is_real_size(size) ? size : 0;
        }
    return 0;
}

bool falls_short(const byte_input *input, uint64_t declared_bytes)
{
    if (input->is_file)
        return input->file_bytes + SLACK_BYTES < declared_bytes;
    return input->ended && input->position + input->count + SLACK_BYTES < declared_bytes;
}
