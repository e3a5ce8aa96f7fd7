/*
 * Reads compressed and uncommon formats through libsndfile.
 *
 * libsndfile cannot read most of them from a pipe, so a pipe is presented as a very long file that
 * allows short seeks. If the samples turn out to be uncompressed, libsndfile reads only the header.
 * Our own reader then takes over, since it neither waits for a whole block nor stops at a false
 * size.
 */
#include <pthread.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "audio/declared_size.h"
#include "audio/file_name.h"
#include "audio/mpeg.h"
#include "audio/ogg.h"
#include "audio/source/source.h"
#include "base/error.h"
#include "base/numbers.h"
#include "code/shell_word.h"
#include "sys/interrupt.h"
#include "sys/own_stderr.h"

/* libsndfile gives nothing until it has a whole block, so on a pipe the block is kept short. */
enum { LIVE_BLOCK_FRAMES = 512, LOOK_BACK_BYTES = 2 * OGG_LONGEST_PAGE_BYTES };
/* No valid header makes libsndfile read past the end this often. */
enum { MAX_EMPTY_READS = 1000 };

/*
 * The length that a pipe pretends to have. libsndfile may cut it to 32 bits and then divide by it
 * or allocate that much, so the low 32 bits are small but not zero.
 */
#define PIPE_BYTES (((sf_count_t)1 << 46) + 1024)
/* The ADPCM decoders count samples in an int, and refuse a longer file than this. */
#define SHORT_PIPE_BYTES 0x3F000000
/* More than any decoder reads ahead, or any tag without a picture holds. */
#define UNREAD_BYTES 16384

typedef struct {
    SNDFILE *file;
    byte_input *input; /* the source's, or `unwrapped` */
    ogg_flac wrapper;
    byte_input unwrapped;
    sf_count_t position, length;
    int container;
    sf_count_t frames_expected; /* frames still to come, if the header gives an exact count */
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

/*
 * Refuses SEEK_END even in a file: the MP3 decoder would guess the audio's length from the file's
 * size, and stop reading there.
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
    /* Some parsers watch only the position, so after many empty reads it is moved to the end. */
    if (reader->empty_reads > MAX_EMPTY_READS)
        reader->position = reader->length;
    return (sf_count_t)count;
}

/* A decoder stops without complaint where a second Ogg or MP3 has been joined to the first. */
static bool has_unread_audio(sndfile_reader *reader)
{
    byte_input *input = reader->input;
    const uint64_t mark = (uint64_t)reader->position + UNREAD_BYTES;
    if (input->is_file)
        return reader->finds_own_end && mark < input->file_bytes;
    return mark - input->position < MAX_HEADER_BYTES &&
           input_fill(input, (size_t)(mark - input->position), 0);
}

static bool ogg_broke_off(byte_input *input)
{
    if (!input->is_file)
        return !ogg_is_finished(input->bytes, input->count);
    unsigned char tail[LOOK_BACK_BYTES];
    const uint64_t start =
        input->file_bytes > LOOK_BACK_BYTES ? input->file_bytes - LOOK_BACK_BYTES : 0;
    return !ogg_is_finished(tail, input_read_at(input, start, tail, sizeof tail));
}

/* A decoder does not complain of input that is cut short, so the container is checked instead. */
static bool ended_early(sndfile_reader *reader)
{
    if (reader->wrapper.pages)
        return !reader->wrapper.is_finished;
    return reader->container == SF_FORMAT_OGG ? ogg_broke_off(reader->input)
                                              : reader->frames_expected > 0;
}

static audio_status read_sndfile(audio_source *source, double timeout_s, size_t *count,
                                 rtty_error *error)
{
    (void)timeout_s;
    (void)error;
    sndfile_reader *reader = source->reader;
    const bool has_run_dry = reader->empty_reads > 0 && !reader->finds_own_end;
    const size_t room = SOURCE_BLOCK_SAMPLES / source->info.channels;
    const size_t wanted = source->info.is_live ? min_size(room, LIVE_BLOCK_FRAMES) : room;
    const sf_count_t got =
        has_run_dry ? 0 : sf_readf_float(reader->file, source->samples, (sf_count_t)wanted);
    reader->frames_expected -= got;
    if ((sf_error(reader->file) != SF_ERR_NO_ERROR ||
         (got <= 0 && (has_unread_audio(reader) || ended_early(reader)))) &&
        !interrupted())
        source->info.is_cut_short = true;
    *count = got > 0 ? (size_t)got : 0;
    return got > 0 ? AUDIO_MORE : AUDIO_END;
}

static void close_sndfile(void *context)
{
    sndfile_reader *reader = context;
    if (reader->file)
        sf_close(reader->file);
    input_close(&reader->unwrapped);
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

/* True if uncompressed samples follow the header. `format` then describes them. */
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
    const char *extension = extension_of(input->name);
    const bool headerless = strcmp(extension, "gsm") == 0 || strncmp(extension, "vox", 3) == 0;
    return headerless && input->is_file ? sf_open(input->name, SFM_READ, info) : NULL;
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

static sf_count_t length_of(const byte_input *input)
{
    return input->is_file ? (sf_count_t)input->file_bytes : PIPE_BYTES;
}

static SNDFILE *open_file(sndfile_reader *reader, SF_INFO *info)
{
    /* While it opens a file, libsndfile writes to variables that all threads share. */
    static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;
    byte_input *input = reader->input;
    pthread_mutex_lock(&opening);
    mute_libraries();
    SNDFILE *file = open_by_extension(input, info);
    if (!file && !mpeg_has_false_sync(input)) {
        file = open_virtual(reader, length_of(input), info);
        if (!file && !input->is_file && input->count >= 4 && memcmp(input->bytes, "RIFF", 4) == 0)
            file = open_virtual(reader, SHORT_PIPE_BYTES, info);
    }
    if (!file && mpeg_synchronise(input))
        file = open_virtual(reader, length_of(input), info);
    unmute_libraries();
    pthread_mutex_unlock(&opening);
    return file;
}

static bool refuse_format(const byte_input *input, rtty_error *error)
{
    return failure(
        error,
        "%.150s is in no format that can be read: if it is headerless give --raw, --rate "
        "and --channels; otherwise convert it with: ffmpeg -i %s out.wav",
        input->name, shell_word_for(input->is_file ? input->name : NULL).text);
}

bool source_from_sndfile(audio_source *source, rtty_error *error)
{
    sndfile_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return out_of_memory(error);
    reader->input = &source->input;
    if (ogg_holds_flac(reader->input)) {
        reader->wrapper.pages = reader->input;
        reader->unwrapped =
            input_from_producer(source->input.name, ogg_flac_unwrap, &reader->wrapper);
        reader->input = &reader->unwrapped;
    }
    SF_INFO info = {0};
    reader->file = open_file(reader, &info);
    if (!reader->file) {
        close_sndfile(reader);
        return refuse_format(&source->input, error);
    }

    pcm_format format;
    if (find_pcm_format(reader->file, &info, &format)) {
        const uint64_t data_bytes = (uint64_t)info.frames * pcm_frame_bytes(&format);
        const uint64_t header_bytes = (uint64_t)reader->position;
        close_sndfile(reader);
        return source_after_header(source, &format, header_bytes, data_bytes, error);
    }

    const int container = reader->container = info.format & SF_FORMAT_TYPEMASK;
    const bool counts_frames = container == SF_FORMAT_FLAC || container == SF_FORMAT_MPEG;
    reader->frames_expected =
        counts_frames && is_real_size((uint64_t)info.frames) ? info.frames : 0;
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
