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

#include "base/error.h"
#include "base/numbers.h"
#include "io/interrupt.h"
#include "io/source.h"

/* libsndfile gives nothing until it has a whole block, so on a pipe the block is kept short. */
enum { LIVE_BLOCK_FRAMES = 512, LOOK_BACK_BYTES = 1 << 16 };

/* Writers that cannot seek declare no audio, or at least this much. */
#define PLACEHOLDER_BYTES 0x7F000000
#define PIPE_BYTES ((sf_count_t)1 << 46)

typedef struct {
    SNDFILE *file;
    byte_input *input;
    sf_count_t position;
    bool is_open;
    bool finds_own_end; /* the decoder copes with short reads, and stops when they stop */
    bool starved;
} sndfile_reader;

static sf_count_t virtual_length(void *context)
{
    const byte_input *input = ((sndfile_reader *)context)->input;
    return input->is_file ? (sf_count_t)input->file_bytes : PIPE_BYTES;
}

static sf_count_t virtual_tell(void *context)
{
    return ((sndfile_reader *)context)->position;
}

static sf_count_t virtual_seek(sf_count_t offset, int whence, void *context)
{
    sndfile_reader *reader = context;
    const byte_input *input = reader->input;
    const sf_count_t base = whence == SEEK_SET   ? 0
                            : whence == SEEK_CUR ? reader->position
                                                 : virtual_length(context);
    if (offset < -base || offset > PIPE_BYTES || (whence == SEEK_END && !input->is_file))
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
    reader->position += (sf_count_t)count;
    reader->starved = count == 0 && reader->is_open;
    return (sf_count_t)count;
}

static audio_status read_sndfile(audio_source *source, double timeout_s, size_t *count,
                                 rtty_error *error)
{
    (void)timeout_s;
    (void)error;
    sndfile_reader *reader = source->reader;
    if (reader->starved && !reader->finds_own_end)
        return AUDIO_END;
    const size_t room = SOURCE_BLOCK_SAMPLES / source->info.channels;
    const size_t wanted = source->info.is_live ? min_size(room, LIVE_BLOCK_FRAMES) : room;
    const sf_count_t got = sf_readf_float(reader->file, source->samples, (sf_count_t)wanted);
    if (sf_error(reader->file) != SF_ERR_NO_ERROR && !interrupted())
        source->info.is_cut_short = true;
    *count = got > 0 ? (size_t)got : 0;
    return got > 0 ? AUDIO_MORE : AUDIO_END;
}

static void close_sndfile(void *context)
{
    sndfile_reader *reader = context;
    sf_close(reader->file);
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

static bool open_file(sndfile_reader *reader, SF_INFO *info, rtty_error *error)
{
    static SF_VIRTUAL_IO calls = {virtual_length, virtual_seek, virtual_read, NULL, virtual_tell};
    /* While it opens a file, libsndfile writes to variables that all threads share. */
    static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
    const byte_input *input = reader->input;
    pthread_mutex_lock(&opening);
    reader->file = open_by_extension(input, info);
    if (!reader->file)
        reader->file = sf_open_virtual(&calls, SFM_READ, info, reader);
    pthread_mutex_unlock(&opening);
    return reader->file ||
           failure(
               error,
               "%.150s is in no format that can be read: if it is headerless give --raw, --rate "
               "and --channels; otherwise convert it with: ffmpeg -i '%.150s' out.wav",
               input->name, strcmp(input->name, "standard input") == 0 ? "FILE" : input->name);
}

bool source_from_sndfile(audio_source *source, rtty_error *error)
{
    sndfile_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return out_of_memory(error);
    reader->input = &source->input;
    SF_INFO info = {0};
    if (!open_file(reader, &info, error)) {
        free(reader);
        return false;
    }

    pcm_format format;
    if (find_pcm_format(reader->file, &info, &format)) {
        const uint64_t declared = (uint64_t)info.frames * pcm_frame_bytes(&format);
        const uint64_t header_bytes = (uint64_t)reader->position;
        close_sndfile(reader);
        input_skip(&source->input, header_bytes);
        const bool believed =
            declared > 0 && declared < PLACEHOLDER_BYTES - pcm_frame_bytes(&format);
        return source_from_pcm(source, &format, believed ? declared : UINT64_MAX, error);
    }

    const int container = info.format & SF_FORMAT_TYPEMASK;
    reader->is_open = true;
    reader->finds_own_end =
        container == SF_FORMAT_FLAC || container == SF_FORMAT_OGG || container == SF_FORMAT_MPEG;
    source->reader = reader;
    source->read = read_sndfile;
    source->close = close_sndfile;
    source->info.rate_hz = info.samplerate;
    source->info.channels = (unsigned)info.channels;
    return true;
}
