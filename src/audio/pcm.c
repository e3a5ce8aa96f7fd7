#include "audio/pcm.h"

#include <string.h>

#include "base/numbers.h"
#include "dsp/vector.h"

pcm_format pcm_format_of(const audio_spec *spec)
{
    static const pcm_format formats[] = {
        [RAW_NONE] = {.encoding = PCM_SIGNED, .sample_bytes = 2},
        [RAW_U8] = {.encoding = PCM_UNSIGNED, .sample_bytes = 1},
        [RAW_S16] = {.encoding = PCM_SIGNED, .sample_bytes = 2},
        [RAW_S24] = {.encoding = PCM_SIGNED, .sample_bytes = 3},
        [RAW_S32] = {.encoding = PCM_SIGNED, .sample_bytes = 4},
        [RAW_F32] = {.encoding = PCM_FLOAT, .sample_bytes = 4},
        [RAW_CU8] = {.encoding = PCM_MID_RISE, .sample_bytes = 1},
        [RAW_CS8] = {.encoding = PCM_SIGNED, .sample_bytes = 1},
        [RAW_CS16] = {.encoding = PCM_SIGNED, .sample_bytes = 2},
        [RAW_CF32] = {.encoding = PCM_FLOAT, .sample_bytes = 4},
    };
    pcm_format format = formats[spec->raw];
    const bool is_paired = raw_is_iq(spec->raw) || spec->iq == IQ_ALWAYS;
    format.channels = is_paired ? 2 : 1;
    if (spec->channels && !raw_is_iq(spec->raw))
        format.channels = spec->channels;
    format.rate_hz = spec->rate_hz ? spec->rate_hz : DEFAULT_RATE_HZ;
    return format;
}

size_t pcm_frame_bytes(const pcm_format *format)
{
    return (size_t)format->sample_bytes * format->channels;
}

uint64_t load_number(const unsigned char *bytes, unsigned count, bool big_endian)
{
    uint64_t number = 0;
    for (unsigned i = 0; i < count; i++)
        number = number << 8 | bytes[big_endian ? i : count - 1 - i];
    return number;
}

void store_little_endian(unsigned char *bytes, unsigned count, uint64_t number)
{
    for (unsigned i = 0; i < count; i++)
        bytes[i] = (unsigned char)(number >> 8 * i);
}

static float from_float_bits(uint64_t bits, unsigned sample_bytes)
{
    if (sample_bytes == sizeof(double)) {
        double wide;
        memcpy(&wide, &bits, sizeof wide);
        return (float)wide;
    }
    const uint32_t narrow_bits = (uint32_t)bits;
    float narrow;
    memcpy(&narrow, &narrow_bits, sizeof narrow);
    return narrow;
}

/* The two laws of ITU-T G.711: a sign, a three-bit segment and a four-bit step. */
static float from_mu_law(unsigned byte)
{
    const unsigned code = ~byte;
    const unsigned size = ((2 * (code & 15) + 33) << (code >> 4 & 7)) - 33;
    return (float)size / (code & 0x80 ? -8192.0F : 8192.0F);
}

static float from_a_law(unsigned byte)
{
    const unsigned code = byte ^ 0x55;
    const unsigned segment = code >> 4 & 7;
    const unsigned size = segment ? (2 * (code & 15) + 33) << (segment - 1) : 2 * (code & 15) + 1;
    return (float)size / (code & 0x80 ? 4096.0F : -4096.0F);
}

KERNEL float decode_one(pcm_encoding encoding, unsigned sample_bytes, bool big_endian,
                        const unsigned char *bytes)
{
    /* Nearly all audio is native 16-bit, and loading whole words vectorises far better. */
    if (encoding == PCM_SIGNED && sample_bytes == sizeof(int16_t) &&
        big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
        int16_t word;
        memcpy(&word, bytes, sizeof word);
        return (float)word * 0x1p-15F;
    }
    const uint64_t bits = load_number(bytes, sample_bytes, big_endian);
    switch (encoding) {
    case PCM_FLOAT:
        return from_float_bits(bits, sample_bytes);
    case PCM_MU_LAW:
        return from_mu_law((unsigned)bits);
    case PCM_A_LAW:
        return from_a_law((unsigned)bits);
    case PCM_MID_RISE:
        return ((float)*bytes - 127.5F) * (1 / 127.5F);
    case PCM_SIGNED:
    case PCM_UNSIGNED:
        break;
    }
    const uint32_t top = (uint32_t)(sample_bytes > 4 ? bits >> 8 * (sample_bytes - 4)
                                                     : bits << 8 * (4 - sample_bytes));
    return (float)(int32_t)(encoding == PCM_UNSIGNED ? top ^ 0x80000000U : top) * 0x1p-31F;
}

/* Inlined with constants, this becomes a vector loop for that one format. */
KERNEL void decode_all(pcm_encoding encoding, unsigned sample_bytes, bool big_endian,
                       const unsigned char *restrict bytes, float *restrict samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = decode_one(encoding, sample_bytes, big_endian, bytes + i * sample_bytes);
}

VECTORISED static void decode_samples(const pcm_format *format, const unsigned char *bytes,
                                      float *samples, size_t count)
{
    const pcm_encoding encoding = format->encoding;
    const unsigned size = format->sample_bytes;
    if (!format->big_endian && encoding == PCM_SIGNED && size == 2)
        decode_all(PCM_SIGNED, 2, false, bytes, samples, count);
    else if (!format->big_endian && encoding == PCM_SIGNED && size == 3)
        decode_all(PCM_SIGNED, 3, false, bytes, samples, count);
    else if (!format->big_endian && encoding == PCM_FLOAT && size == 4)
        decode_all(PCM_FLOAT, 4, false, bytes, samples, count);
    else if (encoding == PCM_MID_RISE)
        decode_all(PCM_MID_RISE, 1, false, bytes, samples, count);
    else if (encoding == PCM_SIGNED && size == 1)
        decode_all(PCM_SIGNED, 1, false, bytes, samples, count);
    else if (encoding == PCM_UNSIGNED && size == 1)
        decode_all(PCM_UNSIGNED, 1, false, bytes, samples, count);
    else
        decode_all(encoding, size, format->big_endian, bytes, samples, count);
}

void pcm_decode(const pcm_format *format, const unsigned char *bytes, float *samples, size_t count)
{
    decode_samples(format, bytes, samples, count);
}

void pcm_encode(const pcm_format *format, const float *samples, unsigned char *bytes, size_t count)
{
    const unsigned size = format->sample_bytes;
    const double full_scale = ldexp(1, (int)(8 * size - 1));
    const double offset = format->encoding == PCM_UNSIGNED ? full_scale : 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        if (format->encoding == PCM_FLOAT)
            memcpy(&bits, &samples[i], sizeof bits);
        else
            bits = (uint32_t)llrint(offset +
                                    clamp(samples[i] * full_scale, -full_scale, full_scale - 1));
        store_little_endian(bytes + i * size, size, bits);
    }
}
