/* A WAV stream: its header, its samples, and whatever chunks or further WAVs follow them. */
#include "audio/source/source.h"
#include "base/limits.h"
#include "fuzz/target.h"

/* A pipe delivers a header in pieces, and a piece must never be judged unlike the whole. */
static void check_piece(const uint8_t *bytes, size_t count, wav_verdict of_whole)
{
    wav_header header;
    const wav_verdict verdict = wav_parse_header(bytes, count, &header);
    REQUIRE(verdict == WAV_INCOMPLETE ? header.header_bytes > count : verdict == of_whole);
}

static void read_to_end(audio_source *source)
{
    const size_t bytes = source->input.count;
    size_t samples = 0;
    rtty_error error = {0};
    audio_block block;
    audio_status status;
    while ((status = audio_source_read(source, 0, &block, &error)) == AUDIO_MORE) {
        REQUIRE(block.count * source->info.channels <= SOURCE_BLOCK_SAMPLES);
        samples += block.count * source->info.channels;
    }
    REQUIRE(samples <= bytes);
    if (status == AUDIO_FAILED)
        require_one_line(&error);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static audio_source source;
    source.input = (byte_input){.bytes = bytes, .count = count, .ended = true, .name = "input"};
    wav_header header;
    const wav_verdict verdict = peek_wav_header(&source.input, &header);
    check_piece(bytes, count / 2, verdict);
    if (verdict != WAV_PCM)
        return 0;
    REQUIRE(header.header_bytes <= count && pcm_frame_bytes(&header.format) > 0);
    REQUIRE(header.auxi_at + header.auxi_bytes <= header.header_bytes);
    if (header.format.channels > MAX_CHANNELS)
        return 0;
    REQUIRE(source_from_wav(&source, &header, NULL));
    read_to_end(&source);
    source.close(source.reader);
    return 0;
}
