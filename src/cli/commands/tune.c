#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/decode/advice.h"
#include "cli/decode/batch.h"
#include "cli/options/audio.h"
#include "cli/options/overwrite.h"
#include "cli/options/signal.h"
#include "cli/tune/index.h"
#include "cli/tune/input.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "ui/tune/json_report.h"
#include "ui/tune/picture.h"
#include "ui/tune/report.h"
#include "ui/tune/view.h"

#define REDRAW_INTERVAL_S 0.08

typedef struct {
    const char *png_path;
    bool json, index;
    unsigned jobs;
} tune_values;

static const tune_values defaults = {0};
static const option table[] = {
    {"png", "FILE", "draw a spectrogram with the signals marked", TEXT_IN(tune_values, png_path)},
    {"json", NULL, "write the report, or each line of the index, as a JSON object",
     FLAG_IN(tune_values, json)},
    {"index", NULL, "list each stretch of each signal in files and folders, in order of time",
     FLAG_IN(tune_values, index)},
    {"jobs", "N", "index this many files at once (default: one for each core)",
     INTEGER_IN(tune_values, jobs, 1, MAX_JOBS), .letter = 'j'},
};
static const option_group tune_options = OPTION_GROUP("Output", table, defaults);

static bool listen_to(audio_source *source, tune_input *input, bool has_display, rtty_error *error)
{
    double drawn_s = -INFINITY;
    audio_block block;
    audio_status status = AUDIO_MORE;
    while ((status = audio_source_read(source, has_display ? REDRAW_INTERVAL_S : WAIT_FOREVER,
                                       &block, error)) == AUDIO_MORE) {
        tune_input_push(input, block.frames, block.count);
        if (!has_display || monotonic_s() < drawn_s + REDRAW_INTERVAL_S)
            continue;
        drawn_s = monotonic_s();
        tune_view_draw(tune_input_findings(input), &input->radio.scale);
        if (tune_view_is_dismissed())
            break;
    }
    tune_input_finish(input);
    return status != AUDIO_FAILED;
}

static bool write_picture(const char *path, const findings *found, const radio_scale *scale,
                          rtty_error *error)
{
    size_t byte_count = 0;
    void *bytes = draw_tune_picture(found, scale, &byte_count);
    const bool written =
        bytes ? output_named_file(path, bytes, byte_count, error) : out_of_memory(error);
    free(bytes);
    return written;
}

static bool report(const invocation *call, const audio_source_info *audio, tune_input *input,
                   rtty_error *error)
{
    const tune_values *values = values_of(call, &tune_options);
    const findings *found = tune_input_findings(input);
    const radio_scale *scale = &input->radio.scale;
    const char *path = operands_of(call)[0];
    if (values->json) {
        advise_on_start_time(audio);
        print_tune_json(stdout, found, scale, audio_in_label(path, audio), audio->start_utc_s);
    } else {
        print_tune_report(stdout, found, scale);
    }
    if (!output_flush(stdout, "standard output", error))
        return false;
    if (found->roll.count == 0)
        tune_input_advise(input, audio->name);
    return !values->png_path || write_picture(values->png_path, found, scale, error);
}

static bool analyse(const invocation *call, const rtty_signal *wanted, audio_source *source,
                    rtty_error *error)
{
    const tune_values *values = values_of(call, &tune_options);
    const audio_source_info *audio = audio_source_about(source);
    const bool has_display = audio->is_live && isatty(STDOUT_FILENO) && !values->json;
    tune_input input = {0};
    bool done = tune_input_open(&input, call, audio, wanted, error) &&
                (!has_display || tune_view_open(error)) &&
                listen_to(source, &input, has_display, error);
    tune_view_close();
    done = done && report(call, audio, &input, error) && tune_input_check(&input, error);
    tune_input_close(&input);
    return done;
}

static bool run_index(const invocation *call, rtty_error *error)
{
    const tune_values *values = values_of(call, &tune_options);
    index_plan plan = {.call = call, .json = values->json, .jobs = values->jobs};
    if (was_typed(call, "png"))
        return refuse(error, "--png draws the report on one recording: leave out that, or --index");
    return signal_to_receive(call, &plan.wanted, error) && print_index(&plan, error);
}

static bool run(const invocation *call, rtty_error *error)
{
    const tune_values *values = values_of(call, &tune_options);
    const char *path = operands_of(call)[0];
    rtty_signal wanted = RTTY_SIGNAL_DEFAULTS;
    if (values->index)
        return run_index(call, error);
    if (operand_count(call) > 1)
        return refuse(error, "tune reports on one recording: for several, add --index");
    if (values->png_path && strcmp(values->png_path, "-") == 0)
        return refuse(error, "standard output carries the report: give --png the name of a file");
    if (!signal_to_receive(call, &wanted, error) ||
        !check_not_recording(values->png_path, path ? path : "-", error) ||
        !check_overwrite("png", values->png_path, OUTPUT_PICTURE, error))
        return false;
    audio_source *source = open_audio_in(call, path, error);
    const bool done = source && analyse(call, &wanted, source, error);
    close_audio_in(source);
    return done;
}

const command tune_command = {
    .name = "tune",
    .operands = "[FILE...]",
    .summary = "show a tuning indicator, or report on a recording",
    .description =
        "Measures every signal in audio or I/Q, or the frequency of a steady tone, and "
        "compares it with the preset or tones given. On a terminal, a sound card or a "
        "pipe gets a live spectrum and crossed-ellipse scope until q or Ctrl-C. A report "
        "follows. With --index it lists what is where in any number of recordings.",
    .groups = {&signal_options, &audio_options, &audio_in_options, &iq_options, &frequency_options,
               &tune_options},
    .main_options = {"preset", "device", "png", "index", "json"},
    .examples =
        {
            {"tune a receiver", "rtty-tu tune --preset ham --device USB"},
            {"what is in a recording", "rtty-tu tune --png band.png band.wav"},
            {"what is where in an archive", "rtty-tu tune --index recordings/"},
            {"a band of I/Q", "rtty-tu tune --iq --centre 14090k --png band.png iq.wav"},
            {"check an oscillator", "rtty-tu send --test space | rtty-tu tune"},
        },
    .run = run,
};
