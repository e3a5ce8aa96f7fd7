/* Works out what kind of audio an input holds, and hands it to the right reader. */
#include "audio/source/source.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "audio/caf.h"
#include "audio/declared_size.h"
#include "audio/file_name.h"
#include "audio/iq/auxi.h"
#include "audio/iq/name.h"
#include "audio/iq/quadrature.h"
#include "audio/iq/sdriq.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

/* Long enough for a signal a few hertz from the centre to turn through every phase. */
#define IQ_TRIAL_S 0.5

/*
 * A header overrules --raw and --rate, but only if headerless samples are unlikely to resemble it
 * by chance. The last four (Matroska, WMA, MP4, WavPack) cannot be read, and are listed so that
 * they are refused.
 */
static bool has_unambiguous_header(byte_input *input)
{
    static const char *const magic[] = {"RIFF",    "RIFX",  "RF64", "BW64", "riff",
                                        "FORM",    "fLaC",  "OggS", "caff", ".snd",
                                        "ID3\3",   "ID3\4", "NIST", "Crea", "\x1a\x45\xdf\xa3",
                                        "0&\xb2u", "ftyp",  "wvpk"};
    sdriq_header sdriq;
    input_fill(input, SDRIQ_HEADER_BYTES, WAIT_FOREVER);
    if (sdriq_parse_header(input->bytes, input->count, &sdriq))
        return true;
    if (input->count < 8)
        return false;
    for (size_t i = 0; i < COUNT_OF(magic); i++)
        if (memcmp(input->bytes + (strcmp(magic[i], "ftyp") == 0 ? 4 : 0), magic[i], 4) == 0)
            return true;
    return strcasecmp(extension_of(input->name), "mp3") == 0;
}

/* Looks at the first frames after a WAV's header, and leaves them to be read. */
static bool could_be_iq(audio_source *source, const wav_header *header)
{
    if (header->format.channels != 2)
        return false;
    byte_input *input = &source->input;
    const size_t frame_bytes = pcm_frame_bytes(&header->format);
    const size_t wanted = (size_t)(IQ_TRIAL_S * fmin(header->format.rate_hz, MAX_IQ_RATE_HZ));
    input_fill(input, header->header_bytes + wanted * frame_bytes, WAIT_FOREVER);
    const size_t total = min_size(wanted, (input->count - header->header_bytes) / frame_bytes);
    quadrature_meter meter = {0};
    for (size_t done = 0; done < total; done += SOURCE_BLOCK_SAMPLES / 2) {
        const size_t count = min_size(total - done, SOURCE_BLOCK_SAMPLES / 2);
        pcm_decode(&header->format, input->bytes + header->header_bytes + done * frame_bytes,
                   source->samples, 2 * count);
        quadrature_take(&meter, source->samples, count);
    }
    return !quadrature_is_ruled_out(&meter);
}

static bool open_wav(audio_source *source, const wav_header *header, rtty_error *error)
{
    source->said = describe_auxi(source->input.bytes + header->auxi_at, header->auxi_bytes);
    if (header->is_from_kiwi)
        source->said.claim = CLAIMS_IQ;
    else if (source->said.claim == CLAIMS_PERHAPS_IQ && !could_be_iq(source, header))
        source->said.claim = CLAIMS_NOTHING;
    return source_from_wav(source, header, error);
}

static bool open_sdriq(audio_source *source, const sdriq_header *header, rtty_error *error)
{
    source->said = header->said;
    source->gains[0] = source->gains[1] = header->gain;
    input_skip(&source->input, SDRIQ_HEADER_BYTES);
    return source_from_pcm(source, &header->format, UINT64_MAX, error);
}

static bool open_by_header(audio_source *source, rtty_error *error)
{
    byte_input *input = &source->input;
    source->declared_bytes = declared_file_bytes(input);
    wav_header header;
    const wav_verdict verdict = peek_wav_header(input, &header);
    if (verdict == WAV_PCM)
        return open_wav(source, &header, error);
    if (input->count == 0)
        return failure(error, "%.300s is empty: check what was meant to write it", input->name);
    sdriq_header sdriq;
    input_fill(input, SDRIQ_HEADER_BYTES, WAIT_FOREVER);
    if (sdriq_parse_header(input->bytes, input->count, &sdriq))
        return open_sdriq(source, &sdriq, error);
    if (strcasecmp(extension_of(input->name), "sdriq") == 0)
        return failure(error, "%.300s has a damaged header: give --raw cs16, --rate and --centre",
                       input->name);
    caf_header caf;
    if (verdict == WAV_OTHER && peek_caf_header(input, &caf))
        return source_after_header(source, &caf.format, caf.header_bytes, caf.data_bytes, error);
    if (verdict == WAV_OTHER || input->count < 4)
        return source_from_sndfile(source, error);
    if (header.header_bytes > MAX_HEADER_BYTES)
        return failure(error, "%.300s has a header of over %d MB: copy the audio out with ffmpeg",
                       input->name, MAX_HEADER_BYTES >> 20);
    return failure(error, "%.300s has a WAV header that is %s: record or copy it again",
                   input->name, verdict == WAV_DAMAGED ? "damaged" : "cut short");
}

/*
 * The format of headerless samples: what the options give, completed from the file's name. False if
 * neither gives anything.
 */
static bool headerless_format(const audio_spec *spec, pcm_format *format)
{
    *format = pcm_format_of(spec);
    pcm_format named;
    if (!pcm_format_named(spec->path, &named))
        return spec->raw || spec->rate_hz;
    if (!spec->raw) {
        format->encoding = named.encoding;
        format->sample_bytes = named.sample_bytes;
    }
    if (!spec->rate_hz)
        format->rate_hz = named.rate_hz;
    return true;
}

static bool open_samples(audio_source *source, audio_spec spec, rtty_error *error)
{
    byte_input *input = &source->input;
    if (strcmp(extension_of(spec.path), "sigmf") == 0)
        return failure(error, "%.300s is a SigMF archive: unpack it with tar -xf", spec.path);
    if (!input_open(input, spec.path, error))
        return false;

    const bool is_told_raw = spec.raw != RAW_NONE;
    if (!is_told_raw)
        spec.raw = iq_format_named(spec.path);
    if (!spec.rate_hz && spec.raw)
        spec.rate_hz = gqrx_rate_hz(spec.path);
    pcm_format told;
    if (headerless_format(&spec, &told) && !has_unambiguous_header(input)) {
        if (raw_is_iq(spec.raw) && !spec.rate_hz && !is_told_raw)
            return failure(error, "%.300s is I/Q with no header: give its --rate", spec.path);
        source->said.claim = raw_is_iq(spec.raw) ? CLAIMS_IQ : CLAIMS_NOTHING;
        return source_from_pcm(source, &told, UINT64_MAX, error);
    }
    if (open_by_header(source, error))
        return true;
    return input_check(input, error) && interrupted() && !source->reader &&
           source_from_pcm(source, &told, 0, error);
}

static bool open_input(audio_source *source, const audio_spec *spec, rtty_error *error)
{
    /* With --raw, the samples of a SigMF recording can be read in spite of its metadata. */
    const bool is_sigmf = is_sigmf_name(spec->path) &&
                          !(spec->raw && strcmp(extension_of(spec->path), "sigmf-data") == 0);
    if (!(is_sigmf ? source_from_sigmf(source, spec, error) : open_samples(source, *spec, error)))
        return false;
    source->info.name = source->input.name;
    source->info.is_live = !source->input.is_file;
    const description named = describe_name(spec->path);
    description_complete(&source->said, &named);
    return true;
}

static void settle_iq(audio_source *source, const audio_spec *spec)
{
    const description *said = &source->said;
    audio_source_info *info = &source->info;
    const bool is_said =
        info->channels == 2 && (said->claim == CLAIMS_IQ || said->claim == CLAIMS_PERHAPS_IQ);
    info->is_iq = spec->iq == IQ_ALWAYS || (spec->iq == IQ_IF_SAID && is_said);
    info->centre_hz = info->is_iq ? said->centre_hz : 0;
    info->start_utc_s = said->start_utc_s;
    info->start_may_be_local = said->zone == ZONE_EITHER;
    info->start_was_local = said->zone == ZONE_LOCAL;
    if (info->is_iq && spec->swaps_iq)
        source->gains[1] = -source->gains[1];
}

static bool check_iq_format(const audio_source_info *info, rtty_error *error)
{
    if (info->channels != 2)
        return refuse(error, "%.300s has %u channel(s), and I/Q has two: leave out --iq",
                      info->name, info->channels);
    return (info->rate_hz >= MIN_IQ_RATE_HZ && info->rate_hz <= MAX_IQ_RATE_HZ) ||
           failure(error, "%.300s is I/Q at %.0f Hz: resample it to %d to %d Hz", info->name,
                   info->rate_hz, MIN_IQ_RATE_HZ, MAX_IQ_RATE_HZ);
}

static bool check_format(const audio_source_info *info, rtty_error *error)
{
    if (info->is_iq)
        return check_iq_format(info, error);
    const bool suits_iq =
        info->channels == 2 && info->rate_hz > MAX_RATE_HZ && info->rate_hz <= MAX_IQ_RATE_HZ;
    if (info->rate_hz < MIN_RATE_HZ || info->rate_hz > MAX_RATE_HZ)
        return failure(error, "%.300s has a sample rate of %.0f Hz: resample it to %d to %d Hz%s",
                       info->name, info->rate_hz, MIN_RATE_HZ, MAX_RATE_HZ,
                       suits_iq ? ", or if it is I/Q, decode it with --iq" : "");
    if (info->channels > MAX_CHANNELS)
        return failure(error, "%.300s has %u channels: pick out at most %d with sox's remix",
                       info->name, info->channels, MAX_CHANNELS);
    return true;
}

audio_source *audio_source_open(const audio_spec *spec, rtty_error *error)
{
    audio_source *source = calloc(1, sizeof *source);
    if (!source) {
        out_of_memory(error);
        return NULL;
    }
    source->gains[0] = source->gains[1] = 1;
    if (spec->path ? open_input(source, spec, error) : source_from_card(source, spec, error)) {
        settle_iq(source, spec);
        if (check_format(&source->info, error))
            return source;
    }
    audio_source_close(source);
    return NULL;
}

const audio_source_info *audio_source_about(const audio_source *source)
{
    return &source->info;
}

audio_status audio_source_read(audio_source *source, double timeout_s, audio_block *block,
                               rtty_error *error)
{
    *block = (audio_block){.frames = source->samples};
    const audio_status status =
        interrupted() ? AUDIO_END : source->read(source, timeout_s, &block->count, error);
    if (source->gains[0] != 1 || source->gains[1] != 1)
        for (size_t i = 0; i < 2 * block->count; i++)
            source->samples[i] *= source->gains[i % 2];
    if (status == AUDIO_END && source->is_retuned && !interrupted() &&
        input_fill(&source->input, 1, 0)) {
        failure(error,
                "%.300s goes on at another centre, and was read only that far: split it, or give "
                "--centre to read it all",
                source->info.name);
        return AUDIO_FAILED;
    }
    source->has_given_audio |= block->count > 0;
    /*
     * A shell gives only the status of a pipeline's last command, so an empty pipe is an error
     * here. Otherwise the failure of its writer would go unnoticed.
     */
    if (status == AUDIO_END && !interrupted() && source->info.is_live && !source->has_given_audio) {
        if (input_check(&source->input, error))
            failure(error, "%.300s ended before any audio: check what was meant to write it",
                    source->info.name);
        return AUDIO_FAILED;
    }
    if (status == AUDIO_END && !interrupted() &&
        falls_short(&source->input, source->declared_bytes))
        source->info.is_cut_short = true;
    return status == AUDIO_END && !input_check(&source->input, error) ? AUDIO_FAILED : status;
}

void audio_source_close(audio_source *source)
{
    if (!source)
        return;
    if (source->reader)
        source->close(source->reader);
    input_close(&source->input);
    free(source->own_path);
    free(source);
}
