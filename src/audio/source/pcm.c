/* Uncompressed audio, handed on as soon as a whole frame of it has arrived. */
#include <stdlib.h>
#include <string.h>

#include "audio/declared_size.h"
#include "audio/iq/kiwi.h"
#include "audio/source/source.h"
#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

/* A longer jump in the time stamps is more likely the setting of a clock than a dropout. */
#define LONGEST_GAP_S 600.0

typedef struct {
    pcm_format format;
    uint64_t bytes_left; /* according to the header */
    bool is_sized;       /* the header gave a real size, and not a placeholder */
    bool is_wav;
    wav_header header;
    uint64_t header_position;
    uint64_t frames_read;
    kiwi_clock clock;
    uint64_t silence_owed; /* in frames */
} pcm_reader;

wav_verdict peek_wav_header(byte_input *input, wav_header *header)
{
    wav_verdict verdict;
    do
        verdict = wav_parse_header(input->bytes, input->count, header);
    while (verdict == WAV_INCOMPLETE && header->header_bytes <= MAX_HEADER_BYTES &&
           input_fill(input, header->header_bytes, WAIT_FOREVER));
    return verdict;
}

static void enter_wav(pcm_reader *reader, byte_input *input, const wav_header *header)
{
    reader->is_wav = true;
    reader->clock = (kiwi_clock){0};
    reader->format = header->format;
    reader->header = *header;
    reader->header_position = input->position;
    reader->bytes_left = header->data_bytes;
    reader->is_sized = is_real_size(header->data_bytes);
    input_skip(input, header->header_bytes);
}

static void enter_data_chunk(pcm_reader *reader, byte_input *input)
{
    reader->header.data_bytes = load_number(input->bytes + 4, 4, reader->format.big_endian);
    reader->bytes_left = reader->header.data_bytes;
    reader->is_sized = is_real_size(reader->bytes_left);
    input_skip(input, WAV_CHUNK_HEADER_BYTES);
}

/* The input has ended: notes whether its header promised more audio. */
static audio_status reach_end(audio_source *source)
{
    const pcm_reader *reader = source->reader;
    if (reader->is_sized && reader->bytes_left > source->input.count && !interrupted())
        source->info.is_cut_short = true;
    return AUDIO_END;
}

static bool chunk_follows(const pcm_reader *reader, const byte_input *input, size_t offset)
{
    return offset + WAV_CHUNK_HEADER_BYTES <= input->count &&
           wav_is_chunk(&reader->header, input->bytes + offset,
                        input->position + offset - reader->header_position);
}

/* The input stands at a kiwi chunk. Silence in place of lost samples keeps later times right. */
static void follow_time_stamp(audio_source *source)
{
    pcm_reader *reader = source->reader;
    byte_input *input = &source->input;
    const size_t chunk_bytes = WAV_CHUNK_HEADER_BYTES + KIWI_STAMP_BYTES;
    if (wav_chunk_bytes(input->bytes, false) != chunk_bytes ||
        !input_fill(input, chunk_bytes, WAIT_FOREVER))
        return;
    const double rate_hz = reader->format.rate_hz;
    const double jump_s = kiwi_jump_s(&reader->clock, input->bytes + WAV_CHUNK_HEADER_BYTES,
                                      (double)reader->frames_read / rate_hz);
    if (jump_s < 0 || jump_s > LONGEST_GAP_S) {
        source->info.clock_jumps++;
        return;
    }
    reader->silence_owed += (uint64_t)llround(jump_s * rate_hz);
    source->info.filled_s += jump_s;
}

/* Skips the chunks after the audio, up to the next data chunk or a WAV joined to this one. */
static audio_status skip_chunks(audio_source *source, rtty_error *error)
{
    pcm_reader *reader = source->reader;
    byte_input *input = &source->input;
    while (input_fill(input, WAV_CHUNK_HEADER_BYTES, WAIT_FOREVER) &&
           chunk_follows(reader, input, 0)) {
        if (memcmp(input->bytes, "data", 4) == 0) {
            enter_data_chunk(reader, input);
            return AUDIO_MORE;
        }
        if (memcmp(input->bytes, "kiwi", 4) == 0)
            follow_time_stamp(source);
        if (memcmp(input->bytes, "RIFF", 4) != 0) {
            input_skip(input, wav_chunk_bytes(input->bytes, reader->format.big_endian));
            continue;
        }
        wav_header next;
        if (peek_wav_header(input, &next) != WAV_PCM ||
            next.format.rate_hz != reader->format.rate_hz ||
            next.format.channels != reader->format.channels) {
            failure(error, "%.300s joins WAVs of different forms: give them as separate files",
                    input->name);
            return AUDIO_FAILED;
        }
        enter_wav(reader, input, &next);
        return AUDIO_MORE;
    }
    reader->is_wav = false;
    reader->bytes_left = 0;
    return AUDIO_END;
}

/* A WAV's declared audio is used up. What comes next shows whether that was really all. */
static audio_status pass_declared_end(audio_source *source, double timeout_s, rtty_error *error)
{
    pcm_reader *reader = source->reader;
    byte_input *input = &source->input;
    const size_t end = (size_t)reader->bytes_left;
    const size_t padded_end = end + reader->header.data_bytes % 2;
    if (!input_fill(input, padded_end + WAV_CHUNK_HEADER_BYTES, timeout_s))
        return input->ended ? AUDIO_END : AUDIO_MORE;

    if (chunk_follows(reader, input, padded_end) || chunk_follows(reader, input, end)) {
        input_skip(input, chunk_follows(reader, input, padded_end) ? padded_end : end);
        return skip_chunks(source, error);
    }
    reader->bytes_left = UINT64_MAX;
    reader->is_sized = false;
    return AUDIO_MORE;
}

static size_t give_silence(pcm_reader *reader, float *samples)
{
    const size_t room = SOURCE_BLOCK_SAMPLES / reader->format.channels;
    const size_t count = reader->silence_owed < room ? (size_t)reader->silence_owed : room;
    memset(samples, 0, count * reader->format.channels * sizeof *samples);
    reader->silence_owed -= count;
    return count;
}

static audio_status read_pcm(audio_source *source, double timeout_s, size_t *count,
                             rtty_error *error)
{
    pcm_reader *reader = source->reader;
    byte_input *input = &source->input;
    const size_t frame_bytes = pcm_frame_bytes(&reader->format);
    if (reader->silence_owed > 0) {
        *count = give_silence(reader, source->samples);
        return AUDIO_MORE;
    }
    if (reader->bytes_left < frame_bytes)
        return reader->is_wav ? pass_declared_end(source, timeout_s, error) : AUDIO_END;
    if (!input_fill(input, frame_bytes, timeout_s))
        return input->ended ? reach_end(source) : AUDIO_MORE;

    const size_t ready =
        reader->bytes_left < input->count ? (size_t)reader->bytes_left : input->count;
    *count = min_size(ready / frame_bytes, SOURCE_BLOCK_SAMPLES / reader->format.channels);
    pcm_decode(&reader->format, input->bytes, source->samples, *count * reader->format.channels);
    input_skip(input, *count * frame_bytes);
    reader->bytes_left -= *count * frame_bytes;
    reader->frames_read += *count;
    return AUDIO_MORE;
}

bool source_from_pcm(audio_source *source, const pcm_format *format, uint64_t data_bytes,
                     rtty_error *error)
{
    pcm_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return out_of_memory(error);
    reader->format = *format;
    reader->bytes_left = data_bytes;
    reader->is_sized = is_real_size(data_bytes);
    source->reader = reader;
    source->read = read_pcm;
    source->close = free;
    source->info.rate_hz = format->rate_hz;
    source->info.channels = format->channels;
    return true;
}

/*
 * Skips the header. In a pipe, sox cannot go back to correct a CAF or W64 header, so it writes the
 * header twice. Returns true if there was such a second copy, which means that the declared size is
 * false.
 */
static bool skip_headers(byte_input *input, uint64_t header_bytes)
{
    unsigned char magic[4] = {0};
    if (input_fill(input, sizeof magic, WAIT_FOREVER))
        memcpy(magic, input->bytes, sizeof magic);
    input_skip(input, header_bytes);
    const bool is_repeated = input_fill(input, sizeof magic, WAIT_FOREVER) &&
                             memcmp(magic, input->bytes, sizeof magic) == 0;
    if (is_repeated)
        input_skip(input, header_bytes);
    return is_repeated;
}

bool source_after_header(audio_source *source, const pcm_format *format, uint64_t header_bytes,
                         uint64_t declared_bytes, rtty_error *error)
{
    const bool is_believed =
        !skip_headers(&source->input, header_bytes) && is_real_size(declared_bytes);
    return source_from_pcm(source, format, is_believed ? declared_bytes : UINT64_MAX, error);
}

bool source_from_wav(audio_source *source, const wav_header *header, rtty_error *error)
{
    if (!source_from_pcm(source, &header->format, 0, error))
        return false;
    enter_wav(source->reader, &source->input, header);
    return true;
}
