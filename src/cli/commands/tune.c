#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/options/audio.h"
#include "cli/options/overwrite.h"
#include "cli/options/signal.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "ui/tune/picture.h"
#include "ui/tune/report.h"
#include "ui/tune/view.h"

#define FRAME_S 0.08

typedef struct {
    const char *png_path;
} tune_values;

static const tune_values defaults = {0};
static const option table[] = {
    {"png", "FILE", "draw a spectrogram with the signals marked", TEXT_IN(tune_values, png_path)},
};
static const option_group tune_options = OPTION_GROUP("Picture", table, defaults);

static bool listen_to(audio_source *source, analyser *analysis, bool shown, rtty_error *error)
{
    double drawn_s = -INFINITY;
    audio_block block;
    audio_status status = AUDIO_MORE;
    while ((status = audio_source_read(source, shown ? FRAME_S : WAIT_FOREVER, &block, error)) ==
           AUDIO_MORE) {
        analyser_push(analysis, block.frames, block.count);
        if (!shown || monotonic_s() < drawn_s + FRAME_S)
            continue;
        drawn_s = monotonic_s();
        tune_view_draw(analyser_findings(analysis));
        if (tune_view_is_dismissed())
            break;
    }
    analyser_finish(analysis);
    return status != AUDIO_FAILED;
}

static bool write_picture(const char *path, const findings *found, rtty_error *error)
{
    size_t byte_count = 0;
    void *bytes = draw_tune_picture(found, &byte_count);
    const bool written =
        bytes ? output_whole_file(path, bytes, byte_count, error) : out_of_memory(error);
    free(bytes);
    return written;
}

static bool analyse(const invocation *call, const rtty_signal *wanted, audio_source *source,
                    rtty_error *error)
{
    const tune_values *values = values_of(call, &tune_options);
    const audio_source_info *audio = audio_source_about(source);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio->rate_hz;
    config.channels = audio->channels;
    config.channel = audio_in_channel(call);
    analyser *analysis = analyser_create(wanted, &config, error);
    if (!analysis)
        return false;

    const bool shown = audio->is_live && isatty(STDOUT_FILENO);
    bool done = (!shown || tune_view_open(error)) && listen_to(source, analysis, shown, error);
    tune_view_close();
    if (done)
        print_tune_report(stdout, analyser_findings(analysis));
    done =
        done && output_flush(stdout, "standard output", error) &&
        (!values->png_path || write_picture(values->png_path, analyser_findings(analysis), error));
    analyser_destroy(analysis);
    return done;
}

static bool run(const invocation *call, rtty_error *error)
{
    const tune_values *values = values_of(call, &tune_options);
    const char *path = operands_of(call)[0];
    rtty_signal wanted = RTTY_SIGNAL_DEFAULTS;
    if (values->png_path && strcmp(values->png_path, "-") == 0)
        return refuse(error, "standard output carries the report: give --png the name of a file");
    if (!signal_to_receive(call, &wanted, error) ||
        !check_not_input(values->png_path, path ? path : "-", error) ||
        !check_overwrite("png", values->png_path, OUTPUT_PICTURE, error))
        return false;
    audio_source *source = open_audio_in(call, path, error);
    const bool done = source && analyse(call, &wanted, source, error);
    close_audio_in(source);
    return done;
}

const command tune_command = {
    .name = "tune",
    .operands = "[FILE]",
    .summary = "tuning indicator, or a report on a recording",
    .description =
        "Measures every signal in the audio, or the frequency of a steady tone, and "
        "compares it with the preset or tones given. On a terminal, a sound card or a "
        "pipe gets a live spectrum and crossed-ellipse scope until q or Ctrl-C. A report "
        "follows.",
    .groups = {&signal_options, &audio_options, &audio_in_options, &tune_options},
    .examples =
        {
            {"tune a receiver", "rtty-tu tune --preset ham --device USB"},
            {"what is in a recording", "rtty-tu tune --png band.png band.wav"},
            {"check an oscillator", "rtty-tu send --test space | rtty-tu tune"},
        },
    .run = run,
};
