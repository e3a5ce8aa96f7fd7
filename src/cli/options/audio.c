#include "cli/options/audio.h"

#include <inttypes.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/limits.h"
#include "cli/messages.h"
#include "cli/options/iq.h"
#include "cli/options/overwrite.h"
#include "sys/interrupt.h"
#include "sys/output.h"

typedef struct {
    const char *device;
    int raw; /* a raw_format less one, since --raw has no word for RAW_NONE */
    unsigned rate_hz;
    unsigned channels;
} audio_values;

typedef struct {
    const char *device;
    unsigned channel;
} in_values;

typedef struct {
    const char *device;
    const char *path;
} out_values;

static bool parse_channel(const char *text, void *field, rtty_error *error)
{
    double number = strcasecmp(text, "left") == 0 ? 1 : strcasecmp(text, "right") == 0 ? 2 : 0;
    if (number == 0 &&
        (!parse_number("channel", text, 1, MAX_CHANNELS, &number, NULL) || number != floor(number)))
        return refuse(error, "--channel cannot be '%.60s': use left, right, or 1 to %d", text,
                      MAX_CHANNELS);
    *(unsigned *)field = (unsigned)number;
    return true;
}

static bool parse_rate(const char *text, void *field, rtty_error *error)
{
    double number = 0;
    if (!parse_number("rate", text, MIN_RATE_HZ, MAX_IQ_RATE_HZ, &number, NULL) ||
        number != floor(number))
        return refuse(
            error,
            "--rate cannot be '%.60s': use a whole number from %d to %d, or for I/Q up to %d", text,
            MIN_RATE_HZ, MAX_RATE_HZ, MAX_IQ_RATE_HZ);
    *(unsigned *)field = (unsigned)number;
    return true;
}

static const audio_values audio_defaults = {.raw = RAW_NONE - 1};
static const in_values in_defaults = {0};
static const out_values out_defaults = {0};

static const option audio_table[] = {
    {"device", "NAME", "use a sound card: default, an index, or part of a name",
     TEXT_IN(audio_values, device)},
    {"raw", "u8|s16|s24|s32|f32|cu8|cs8|cs16|cf32",
     "headerless, with these little-endian samples; c is for I/Q input",
     CHOICE_IN(audio_values, raw)},
    {"rate", "HZ", "sample rate of headerless input, a sound card or the output (default 48000)",
     CUSTOM_IN(audio_values, rate_hz, parse_rate)},
    {"channels", "N",
     "channels of headerless input, a sound card or the output (default 1; up to 2 on a card)",
     INTEGER_IN(audio_values, channels, 1, MAX_CHANNELS)},
};

static const option in_table[] = {
    {"in-device", "NAME", "the sound card to listen to", TEXT_IN(in_values, device)},
    {"channel", "left|right|N", "the channel to use (default: whichever holds the signal)",
     CUSTOM_IN(in_values, channel, parse_channel)},
};

static const option out_table[] = {
    {"out-device", "NAME", "the sound card to play on", TEXT_IN(out_values, device)},
    {"output", "FILE", "write audio here, in the format of its extension; - is standard output",
     TEXT_IN(out_values, path), .letter = 'o'},
};

const option_group audio_options = OPTION_GROUP("Audio", audio_table, audio_defaults);
const option_group audio_in_options = OPTION_GROUP("Audio", in_table, in_defaults);
const option_group audio_out_options = OPTION_GROUP("Audio", out_table, out_defaults);

/* With --retry, /dev/null on standard input means a service that waits for a sound card. */
static bool awaits_card(const invocation *call, int standard_fd)
{
    struct stat status;
    return was_typed(call, "retry") && fstat(standard_fd, &status) == 0 && S_ISCHR(status.st_mode);
}

/* Chooses the input or the output. `own_name` is in-device or out-device, `own_device` its value.
 */
static bool choose_spec(const invocation *call, const char *path, const char *own_name,
                        const char *own_device, int standard_fd, audio_spec *spec,
                        rtty_error *error)
{
    const audio_values *audio = values_of(call, &audio_options);
    const bool own_wins = own_device && origin_of(call, own_name) >= origin_of(call, "device");
    const bool wants_card =
        was_typed(call, own_name) || was_typed(call, "device") || command_of(call)->uses_sound_card;
    /* With audio going both ways, --device is for whichever way has no file. */
    const bool two_way = values_of(call, &audio_in_options) && values_of(call, &audio_out_options);
    const bool has_stream = !isatty(standard_fd) && !awaits_card(call, standard_fd);
    *spec = (audio_spec){.path = path || wants_card || !has_stream ? path : "-",
                         .device = own_wins ? own_device : audio->device,
                         .raw = (raw_format)(audio->raw + 1),
                         .rate_hz = audio->rate_hz,
                         .channels = audio->channels};
    if (path && (was_typed(call, own_name) || (wants_card && !two_way)))
        return refuse(error, "both a sound card and '%.200s' are given: leave one out", path);
    if (spec->rate_hz > MAX_RATE_HZ && !values_of(call, &iq_options))
        return refuse(error, "--rate %u is out of range for audio: use %d to %d", spec->rate_hz,
                      MIN_RATE_HZ, MAX_RATE_HZ);
    if (raw_is_iq(spec->raw) && was_typed(call, "channels") && spec->channels != 2)
        return refuse(error, "I/Q has two channels: leave out --channels");
    return complete_iq_spec(call, spec, error);
}

bool audio_in_spec(const invocation *call, const char *path, audio_spec *spec, rtty_error *error)
{
    const in_values *in = values_of(call, &audio_in_options);
    if (!choose_spec(call, path, "in-device", in->device, STDIN_FILENO, spec, error))
        return false;
    /* A configured rate is the sound card's: it must not make any unknown file pass for audio. */
    if (spec->path && !spec->raw && !was_typed(call, "rate")) {
        spec->rate_hz = 0;
        spec->channels = was_typed(call, "channels") ? spec->channels : 0;
    }
    return true;
}

bool audio_out_spec(const invocation *call, audio_spec *spec, rtty_error *error)
{
    const out_values *out = values_of(call, &audio_out_options);
    const bool overruled =
        !was_typed(call, "output") && (was_typed(call, "device") || was_typed(call, "out-device"));
    if (!choose_spec(call, overruled ? NULL : out->path, "out-device", out->device, STDOUT_FILENO,
                     spec, error))
        return false;
    const char *operand = values_of(call, &audio_in_options) ? operands_of(call)[0] : NULL;
    return check_not_input(spec->path, "-", error) &&
           check_not_recording(spec->path, operand, error);
}

unsigned audio_out_rate_hz(const audio_spec *spec)
{
    return spec->rate_hz ? spec->rate_hz : DEFAULT_RATE_HZ;
}

unsigned audio_in_channel(const invocation *call)
{
    const in_values *in = values_of(call, &audio_in_options);
    return in->channel;
}

/* With no input named, the file after -o may well have been meant as the input. */
static bool check_input_is_meant(const invocation *call, const audio_spec *in, rtty_error *error)
{
    const out_values *out = values_of(call, &audio_out_options);
    const bool is_named = in->path || was_typed(call, "device") || was_typed(call, "in-device");
    return is_named || !command_of(call)->operands || !was_typed(call, "output") ||
           !holds_something(out->path) ||
           refuse(error,
                  "-o would replace %.300s, and no input is named: name a file or --in-device",
                  out->path);
}

audio_source *open_audio_in(const invocation *call, const char *path, rtty_error *error)
{
    audio_spec spec;
    if (!audio_in_spec(call, path, &spec, error) || !check_input_is_meant(call, &spec, error) ||
        !check_not_recording("-", spec.path, error))
        return NULL;
    const unsigned channel = audio_in_channel(call);
    if (!spec.path && !spec.channels && channel > 2)
        spec.channels = channel;
    if (!spec.path && spec.iq == IQ_ALWAYS)
        spec.channels = 2;
    audio_source *source = audio_source_open(&spec, error);
    if (!source)
        return NULL;

    const audio_source_info *info = audio_source_about(source);
    if (channel > info->channels) {
        refuse(error, "%.300s has no channel %u, only %u: change --channel or leave it out",
               info->name, channel, info->channels);
        audio_source_close(source);
        return NULL;
    }
    if (info->is_live && operand_count(call) <= 1)
        interrupt_is_normal_end();
    if (info->is_device)
        print_status("listening to %s at %.0f Hz; Ctrl-C stops", info->name, info->rate_hz);
    else if (spec.raw && !spec.rate_hz && info->rate_hz == DEFAULT_RATE_HZ)
        print_note("%s: taking the rate as %d Hz; give --rate if it is not", info->name,
                   DEFAULT_RATE_HZ);
    return source;
}

const char *audio_in_label(const char *path, const audio_source_info *audio)
{
    return path ? path : audio->is_device ? audio->name : "-";
}

void close_audio_in(audio_source *source)
{
    const audio_source_info *info = source ? audio_source_about(source) : NULL;
    if (info && info->overruns)
        print_note("%s: %" PRIu64 " overrun(s) lost audio; the machine or the output was too slow",
                   info->name, info->overruns);
    if (info && info->is_cut_short)
        print_note("%s is cut short, damaged or joined to another, so some audio was not read: "
                   "copy it again, or convert it with ffmpeg",
                   info->name);
    if (info && info->filled_s > 0)
        print_note("%s: its time stamps show that %.2f s of samples were lost, so silence was put "
                   "in their place",
                   info->name, info->filled_s);
    if (info && info->clock_jumps)
        print_note("%s: its time stamps jump %" PRIu64
                   " time(s), and times after the first are out by as much: split it there",
                   info->name, info->clock_jumps);
    audio_source_close(source);
}

void note_underruns(const audio_sink *sink)
{
    if (sink && audio_sink_about(sink)->underruns)
        print_note("%" PRIu64 " underrun(s) broke the signal; the machine was too busy",
                   audio_sink_about(sink)->underruns);
}
