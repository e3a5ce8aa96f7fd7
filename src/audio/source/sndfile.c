/*
 * Every other format, through libsndfile.
 *
 * It cannot read most of them from a pipe, so a pipe is shown to it as a very long file in which
 * it can seek near to where it is. Where it finds uncompressed samples, it is used only for the
 * header, and our own reader takes over, which neither waits for a block nor stops at a false size.
 */
#include <pthread.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "audio/source/source.h"
#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"
#include "sys/own_stderr.h"

/* libsndfile gives nothing until it has a whole block, so on a pipe the block is kept short. */
enum { LIVE_BLOCK_FRAMES = 512, LOOK_BACK_BYTES = 1 << 16 };
/* No sound header makes libsndfile read past the end this often. */
enum { MOST_EMPTY_READS = 1000 };

/* Writers that cannot seek declare no audio, or at least this much. */
#define PLACEHOLDER_BYTES 0x7F000000
/* libsndfile may cut this to 32 bits and divide by it, or allocate that much. */
#define PIPE_BYTES (((sf_count_t)1 << 46) + 1024)
/* The ADPCM decoders count samples in an int, and refuse a longer file than this. */
#define SHORT_PIPE_BYTES 0x3F000000
/* More than any decoder reads ahead, or any tag without a picture holds. */
#define UNREAD_BYTES 16384

typedef struct {
    SNDFILE *file;
    byte_input *input;
    sf_count_t position, length;
    bool is_open;
    bool finds_own_end; /* the decoder copes with short reads, and stops when they stop */
    bool is_muted;
    unsigned empty_reads; /* in a row */
} sndfile_reader;

static sf_count_t virtual_length(void *context)
{
    return ((sndfile_reader *)context)->length;
}

static sf_count_t virtual_tell(void *context)
{
    return ((sndfile_reader *)context)->position;
}

/* Kept from the end of even a file: from that an MP3's length is guessed, and reading stops there.
 */
static sf_count_t virtual_seek(sf_count_t offset, int whence, void *context)
{
    sndfile_reader *reader = context;
    const sf_count_t base = whence == SEEK_CUR ? reader->position : 0;
    if (whence == SEEK_END || offset < -base || offset > PIPE_BYTES - base)
        return -1;
    reader->position = base + offset;
    return reader->position;
}

static size_t read_pipe(sndfile_reader *reader, void *bytes, size_t count)
{
    byte_input *input = reader->input;
    const uint64_t offset = (uint64_t)reader->position - input->position;
    if (offset > MAX_HEADER_BYTES || count > MAX_HEADER_BYTES)
        return 0;
    input_fill(input, (size_t)offset + (reader->finds_own_end ? 1 : count), WAIT_FOREVER);
    if (offset >= input->count)
        return 0;
    count = min_size(count, input->count - (size_t)offset);
    memcpy(bytes, input->bytes + offset, count);
    if (reader->is_open && offset > LOOK_BACK_BYTES)
        input_skip(input, offset - LOOK_BACK_BYTES);
    return count;
}

static sf_count_t virtual_read(void *bytes, sf_count_t wanted, void *context)
{
    sndfile_reader *reader = context;
    if (wanted <= 0)
        return 0;
    const size_t count =
        reader->input->is_file
            ? input_read_at(reader->input, (uint64_t)reader->position, bytes, (size_t)wanted)
            : read_pipe(reader, bytes, (size_t)wanted);
    /* Some header parsers look at the bytes and not at the count, and would loop for ever. */
    memset((char *)bytes + count, 0, (size_t)wanted - count);
    reader->position += (sf_count_t)count;
    reader->empty_reads = count > 0 ? 0 : reader->empty_reads + 1;
    /* Others look only at the position, so a pipe that has run dry is put at its supposed end. */
    if (reader->empty_reads > MOST_EMPTY_READS)
        reader->position = reader->length;
    return (sf_count_t)count;
}

/* A decoder stops without complaint where a second Ogg or MP3 has been joined to the first. */
static bool much_is_unread(sndfile_reader *reader)
{
    byte_input *input = reader->input;
    const uint64_t mark = (uint64_t)reader->position + UNREAD_BYTES;
    if (input->is_file)
        return reader->finds_own_end && mark < input->file_bytes;
    return mark - input->position < MAX_HEADER_BYTES &&
           input_fill(input, (size_t)(mark - input->position), 0);
}

static audio_status read_sndfile(audio_source *source, double timeout_s, size_t *count,
                                 rtty_error *error)
{
    (void)timeout_s;
    (void)error;
    sndfile_reader *reader = source->reader;
    if (reader->empty_reads > 0 && !reader->finds_own_end)
        return AUDIO_END;
    const size_t room = SOURCE_BLOCK_SAMPLES / source->info.channels;
    const size_t wanted = source->info.is_live ? min_size(room, LIVE_BLOCK_FRAMES) : room;
    const sf_count_t got = sf_readf_float(reader->file, source->samples, (sf_count_t)wanted);
    if ((sf_error(reader->file) != SF_ERR_NO_ERROR || (got <= 0 && much_is_unread(reader))) &&
        !interrupted())
        source->info.is_cut_short = true;
    *count = got > 0 ? (size_t)got : 0;
    return got > 0 ? AUDIO_MORE : AUDIO_END;
}

static void close_sndfile(void *context)
{
    sndfile_reader *reader = context;
    sf_close(reader->file);
    if (reader->is_muted)
        unmute_libraries();
    free(reader);
}

static bool is_plain_container(int container)
{
    return container == SF_FORMAT_AIFF || container == SF_FORMAT_AU || container == SF_FORMAT_W64 ||
           container == SF_FORMAT_CAF || container == SF_FORMAT_NIST ||
           container == SF_FORMAT_IRCAM;
}

/* True if the file holds bare samples from here on, and then says of what form. */
static bool find_pcm_format(SNDFILE *file, const SF_INFO *info, pcm_format *format)
{
    static const struct {
        int subtype;
        pcm_encoding encoding;
        unsigned bytes;
    } kinds[] = {
        {SF_FORMAT_PCM_S8, PCM_SIGNED, 1}, {SF_FORMAT_PCM_U8, PCM_UNSIGNED, 1},
        {SF_FORMAT_PCM_16, PCM_SIGNED, 2}, {SF_FORMAT_PCM_24, PCM_SIGNED, 3},
        {SF_FORMAT_PCM_32, PCM_SIGNED, 4}, {SF_FORMAT_FLOAT, PCM_FLOAT, 4},
        {SF_FORMAT_DOUBLE, PCM_FLOAT, 8},  {SF_FORMAT_ULAW, PCM_MU_LAW, 1},
        {SF_FORMAT_ALAW, PCM_A_LAW, 1},
    };
    const bool host_is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    const bool swapped = sf_command(file, SFC_RAW_DATA_NEEDS_ENDSWAP, NULL, 0) == SF_TRUE;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (kinds[i].subtype == (info->format & SF_FORMAT_SUBMASK)) {
            *format = (pcm_format){kinds[i].encoding, kinds[i].bytes, host_is_big_endian != swapped,
                                   (unsigned)info->channels, (unsigned)info->samplerate};
            return is_plain_container(info->format & SF_FORMAT_TYPEMASK);
        }
    return false;
}

/* A few formats have no header, and libsndfile knows them by the file's extension. */
static SNDFILE *open_by_extension(const byte_input *input, SF_INFO *info)
{
    const char *dot = strrchr(input->name, '.');
    const bool headerless = dot && (strcmp(dot, ".gsm") == 0 || strncmp(dot, ".vox", 4) == 0);
    return headerless && input->is_file ? sf_open(input->name, SFM_READ, info) : NULL;
}

/*
 * libsndfile takes anything that starts with eleven set bits for MPEG, as headerless audio often
 * does. Real MPEG is in layer II or III, and repeats its header within the longest frame.
 */
static bool only_mimics_mpeg(byte_input *input)
{
    enum {
        LONGEST_FRAME_BYTES = 1732,
        SYNC = 0xFFE000,
        LAYER_I = 0x000600,
        STEADY_BITS = 0xFFFE0C
    };
    const uint64_t first = input->count < 3 ? 0 : load_number(input->bytes, 3, true);
    if ((first & SYNC) != SYNC)
        return false;
    input_fill(input, LONGEST_FRAME_BYTES, WAIT_FOREVER);
    for (size_t at = 4; at + 3 <= min_size(input->count, LONGEST_FRAME_BYTES); at++)
        if (((load_number(input->bytes + at, 3, true) ^ first) & STEADY_BITS) == 0)
            return (first & LAYER_I) == LAYER_I;
    return true;
}

static SNDFILE *open_virtual(sndfile_reader *reader, sf_count_t length, SF_INFO *info)
{
    static SF_VIRTUAL_IO calls = {virtual_length, virtual_seek, virtual_read, NULL, virtual_tell};
    reader->position = 0;
    reader->empty_reads = 0;
    reader->length = length;
    *info = (SF_INFO){0};
    return sf_open_virtual(&calls, SFM_READ, info, reader);
}

static SNDFILE *open_file(sndfile_reader *reader, SF_INFO *info)
{
    /* While it opens a file, libsndfile writes to variables that all threads share. */
    static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
    byte_input *input = reader->input;
    pthread_mutex_lock(&opening);
    mute_libraries();
    SNDFILE *file = open_by_extension(input, info);
    if (!file && !only_mimics_mpeg(input)) {
        file =
            open_virtual(reader, input->is_file ? (sf_count_t)input->file_bytes : PIPE_BYTES, info);
        if (!file && !input->is_file && input->count >= 4 && memcmp(input->bytes, "RIFF", 4) == 0)
            file = open_virtual(reader, SHORT_PIPE_BYTES, info);
    }
    unmute_libraries();
    pthread_mutex_unlock(&opening);
    return file;
}

/* sox, unable to go back in a pipe to correct a CAF or W64 header, writes it out a second time. */
static void pass_headers(byte_input *input, uint64_t header_bytes)
{
    unsigned char magic[4] = {0};
    if (input_fill(input, sizeof magic, WAIT_FOREVER))
        memcpy(magic, input->bytes, sizeof magic);
    input_skip(input, header_bytes);
    if (input_fill(input, sizeof magic, WAIT_FOREVER) &&
        memcmp(magic, input->bytes, sizeof magic) == 0)
        input_skip(input, header_bytes);
}

bool source_from_sndfile(audio_source *source, rtty_error *error)
{
    sndfile_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return out_of_memory(error);
    reader->input = &source->input;
    SF_INFO info = {0};
    reader->file = open_file(reader, &info);
    if (!reader->file) {
        free(reader);
        return failure(
            error,
            "%.150s is in no format that can be read: if it is headerless give --raw, --rate "
            "and --channels; otherwise convert it with: ffmpeg -i '%.150s' out.wav",
            source->input.name, source->input.is_file ? source->input.name : "FILE");
    }

    pcm_format format;
    if (find_pcm_format(reader->file, &info, &format)) {
        const uint64_t declared = (uint64_t)info.frames * pcm_frame_bytes(&format);
        const uint64_t header_bytes = (uint64_t)reader->position;
        close_sndfile(reader);
        pass_headers(&source->input, header_bytes);
        const bool believed =
            declared > 0 && declared < PLACEHOLDER_BYTES - pcm_frame_bytes(&format);
        return source_from_pcm(source, &format, believed ? declared : UINT64_MAX, error);
    }

    const int container = info.format & SF_FORMAT_TYPEMASK;
    reader->is_open = true;
    reader->empty_reads = 0;
    reader->is_muted = container == SF_FORMAT_MPEG; /* its decoder remarks on every bad frame */
    if (reader->is_muted)
        mute_libraries();
    reader->finds_own_end =
        container == SF_FORMAT_FLAC || container == SF_FORMAT_OGG || container == SF_FORMAT_MPEG;
    source->reader = reader;
    source->read = read_sndfile;
    source->close = close_sndfile;
    source->info.rate_hz = info.samplerate;
    source->info.channels = (unsigned)info.channels;
    return true;
}
