#include "audio/mpeg.h"

#include "audio/pcm.h"
#include "sys/interrupt.h"

/* The first three bytes of a frame say all that is needed here. */
enum { HEADER_BYTES = 3, SYNC = 0xFFE000, STEADY_BITS = 0xFFFE0C };
enum { LAYER_III = 1, LAYER_II = 2, LAYER_I = 3 };
enum { MPEG_2_5 = 0, MPEG_RESERVED = 1, MPEG_2 = 2, MPEG_1 = 3 };
enum { LONGEST_FRAME_BYTES = 1732, FRAMES_FOR_PROOF = 4 };

/* 0 beyond the end of the input. */
static uint32_t header_at(byte_input *input, size_t at)
{
    return input_fill(input, at + HEADER_BYTES, WAIT_FOREVER)
               ? (uint32_t)load_number(input->bytes + at, HEADER_BYTES, true)
               : 0;
}

static unsigned layer_of(uint32_t header)
{
    return header >> 9 & 3;
}

/* 0 unless the header is of layer II or III and names its bit rate. */
static size_t frame_bytes(uint32_t header)
{
    static const unsigned kbit_s[][16] = {
        {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}, /* the lower sample rates */
        [LAYER_III] = {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
        [LAYER_II] = {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384}};
    static const unsigned rates_hz[][4] = {[MPEG_2_5] = {11025, 12000, 8000},
                                           [MPEG_RESERVED] = {0},
                                           [MPEG_2] = {22050, 24000, 16000},
                                           [MPEG_1] = {44100, 48000, 32000}};
    const unsigned version = header >> 11 & 3;
    const unsigned layer = layer_of(header);
    const unsigned rate_hz = rates_hz[version][header >> 2 & 3];
    if ((header & SYNC) != SYNC || (layer != LAYER_II && layer != LAYER_III) || rate_hz == 0)
        return 0;
    const unsigned bit_s = 1000 * kbit_s[version == MPEG_1 ? layer : 0][header >> 4 & 15];
    const unsigned samples = layer == LAYER_III && version != MPEG_1 ? 576 : 1152;
    const unsigned padding = header >> 1 & 1;
    return bit_s ? samples / 8 * bit_s / rate_hz + padding : 0;
}

static bool frames_run_from(byte_input *input, size_t at)
{
    const uint32_t first = header_at(input, at);
    for (unsigned i = 0; i < FRAMES_FOR_PROOF; i++) {
        const uint32_t header = header_at(input, at);
        if (((header ^ first) & STEADY_BITS) != 0 || frame_bytes(header) == 0)
            return false;
        at += frame_bytes(header);
    }
    return true;
}

bool mpeg_synchronise(byte_input *input)
{
    for (size_t at = 0; at < LONGEST_FRAME_BYTES; at++)
        if (frames_run_from(input, at)) {
            input_skip(input, at);
            input_rebase(input);
            return true;
        }
    return false;
}

/*
 * This asks only for a second header like the first, and not for a run of frames, because frames of
 * a free bit rate do not give their length.
 */
bool mpeg_has_false_sync(byte_input *input)
{
    const uint32_t first = header_at(input, 0);
    if ((first & SYNC) != SYNC)
        return false;
    for (size_t at = HEADER_BYTES + 1; at < LONGEST_FRAME_BYTES; at++)
        if (((header_at(input, at) ^ first) & STEADY_BITS) == 0)
            return layer_of(first) == LAYER_I;
    return true;
}
