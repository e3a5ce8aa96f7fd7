#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/limits.h"
#include "cli/decode/batch.h"
#include "cli/decode/copy.h"
#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/iq.h"
#include "cli/options/navtex.h"
#include "cli/options/overwrite.h"
#include "cli/options/printer.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "rx/modes.h"
#include "sys/output.h"
#include "sys/thread.h"
#include "words/merger.h"

typedef enum { DIM_AUTO, DIM_ON, DIM_OFF } dim_choice;

typedef struct {
    bool all, json, timestamps, with_filename, verbatim, once, merge, retry;
    dim_choice dim;
    const char *taps_path, *trace_path;
    const char *out_dir;
    unsigned jobs;
} decode_values;

static const decode_values defaults = {0};

static const option table[] = {
    {"all", NULL, "copy every signal in the passband, labelling each line with its mark tone",
     FLAG_IN(decode_values, all)},
    {"json", NULL, "write each line as JSON, with tones, speed, SNR and QSA",
     FLAG_IN(decode_values, json)},
    {"timestamps", NULL, "start each line with the UTC time, or for a file the time into it",
     FLAG_IN(decode_values, timestamps)},
    {"with-filename", NULL, "start each line with the name of its recording",
     FLAG_IN(decode_values, with_filename), .letter = 'H'},
    {"verbatim", NULL, "write each CR, LF and bell as it comes, as pictures need",
     FLAG_IN(decode_values, verbatim)},
    {"once", NULL, "end after the first transmission", FLAG_IN(decode_values, once)},
    {"merge", NULL, "add up the copies of each word that an over repeats, and give it as {WORD}",
     FLAG_IN(decode_values, merge)},
    {"retry", NULL, "wait for a sound card that is missing or has gone, and carry on",
     FLAG_IN(decode_values, retry)},
    {"dim", "auto|on|off", "show doubtful characters dimmed (default: on a terminal)",
     CHOICE_IN(decode_values, dim)},
    {"out-dir", "DIR", "write each recording's text to a file of its own under this folder",
     TEXT_IN(decode_values, out_dir)},
    {"jobs", "N", "decode this many files, or signals in I/Q, at once (default: one for each core)",
     INTEGER_IN(decode_values, jobs, 1, MAX_JOBS), .letter = 'j'},
    {"taps", "FILE", "with --demod classic, save every stage's waveform as a channel of a WAV",
     TEXT_IN(decode_values, taps_path)},
    {"trace", "FILE", "save each of the receiver's decisions, and its reason, as a line of JSON",
     TEXT_IN(decode_values, trace_path)},
};

static const option_group decode_options = OPTION_GROUP("Output", table, defaults);

static bool writes_to_terminal(const decode_values *values)
{
    return !values->out_dir && isatty(STDOUT_FILENO);
}

static bool wants_dimming(const decode_values *values)
{
    if (values->dim != DIM_AUTO)
        return values->dim == DIM_ON;
    const char *terminal = getenv("TERM");
    const char *no_color = getenv("NO_COLOR");
    return writes_to_terminal(values) && terminal && strcmp(terminal, "dumb") != 0 &&
           !(no_color && *no_color);
}

static bool plan_signals(const invocation *call, copy_plan *plan, rtty_error *error)
{
    plan->signal_count = preset_is_type20(call) ? TYPE20_CHANNELS : 1;
    for (unsigned i = 0; i < plan->signal_count; i++)
        if (!(preset_is_type20(call) ? signal_of_type20(call, i + 1, &plan->signals[i], error)
                                     : signal_to_receive(call, &plan->signals[i], error)))
            return false;
    const bool copies_several = plan->all || plan->signal_count > 1;
    if (copies_several && was_typed(call, "frequency"))
        return refuse(error, "--frequency takes one signal: leave out that, or %s",
                      plan->all ? "--all" : "--preset type20");
    if (copies_several && (plan->taps_path || printer_is_wired(call)))
        return refuse(error, "%s takes one signal: leave out --all, or use --preset type20:N",
                      plan->taps_path ? "--taps" : "a teleprinter");
    if (plan->merge && was_typed(call, "merge") && !merger_reads(&plan->signals[0]))
        return refuse(error, "--merge reads only a teleprinter's five-unit code: leave it out");
    return signal_check(&plan->signals[0], MAX_RATE_HZ, error);
}

/* A label would corrupt binary data or an overprinted line, so with those it needs --json. */
static bool plan_output(const decode_values *values, copy_plan *plan, rtty_error *error)
{
    const bool shows_text = plan->messages.content == SHOW_TEXT;
    const bool is_data = shows_text && mode_of(&plan->signals[0])->is_binary;
    const bool verbatim = shows_text && values->verbatim && !plan->messages.store;
    for (size_t i = 0; i < plan->signal_count; i++)
        plan->signals[i].verbatim = verbatim;
    plan->raw = is_data && !values->json && !writes_to_terminal(values);
    const bool labelled =
        plan->all || plan->signal_count > 1 || plan->timestamps || plan->with_filename;
    if ((is_data || verbatim) && labelled && !values->json)
        return refuse(error,
                      "%s adds no labels: for several signals, times or file names, add --json",
                      is_data ? "--code bytes" : "--verbatim");
    return true;
}

/* Refuses an output that is one of the recordings. `option_name` is NULL for standard output. */
static bool check_output(const char *option_name, const char *path, const file_list *files,
                         rtty_error *error)
{
    if (option_name && path && (files->count > 1 || strcmp(path, "-") == 0))
        return refuse(error, "--%s needs a file of its own, and one recording at a time",
                      option_name);
    for (size_t i = 0; i == 0 || i < files->count; i++)
        if (!check_not_recording(path, files->count ? files->paths[i] : "-", error))
            return false;
    return true;
}

static bool check_outputs(const decode_values *values, const file_list *files, rtty_error *error)
{
    if (values->out_dir && (!*values->out_dir || files->count == 0 || has_standard_input(files)))
        return refuse(error, "--out-dir needs a folder, and recordings by name: for a stream, "
                             "redirect standard output");
    if (values->taps_path && values->trace_path && !strcmp(values->taps_path, values->trace_path))
        return refuse(error, "--taps and --trace name the same file: give each its own");
    return check_output("taps", values->taps_path, files, error) &&
           check_output("trace", values->trace_path, files, error) &&
           check_output(NULL, "-", files, error) &&
           check_overwrite("taps", values->taps_path, OUTPUT_TAPS, error) &&
           check_overwrite("trace", values->trace_path, OUTPUT_TEXT, error);
}

/* A `retry` in the configuration file is ignored for files and pipes; --retry is refused. */
static bool plan_retry(const decode_values *values, const audio_spec *input, copy_plan *plan,
                       rtty_error *error)
{
    plan->retry = values->retry && !input->path;
    if (values->retry && input->path && was_typed(plan->call, "retry"))
        return refuse(error, "--retry waits for a sound card: give --device, or leave it out");
    if (plan->retry && (plan->taps_path || plan->trace_path))
        return refuse(error, "--%s holds one unbroken recording: leave out that, or --retry",
                      plan->taps_path ? "taps" : "trace");
    return true;
}

static bool copy_one(const void *plan, const char *path, FILE *out, batch_tally *tally,
                     rtty_error *error)
{
    return copy_audio(plan, path, out, tally, error);
}

static bool copy_files(copy_plan *plan, const decode_values *values, const file_list *files,
                       rtty_error *error)
{
    audio_spec first;
    const char *path = files->count ? files->paths[0] : NULL;
    if (!audio_in_spec(plan->call, path, &first, error) || !plan_retry(values, &first, plan, error))
        return false;
    const unsigned jobs = values->jobs ? values->jobs : processor_count(MAX_JOBS);
    plan->threads =
        (unsigned)clamp(floor(jobs / (double)(files->count ? files->count : 1)), 1, jobs);
    if (files->count <= 1 && !values->out_dir) {
        batch_tally tally;
        return copy_audio(plan, path, stdout, &tally, error);
    }

    const batch_job job = {copy_one, plan, "copied", "characters", plan->json ? ".jsonl" : ".txt"};
    batch_plan batch = {job, files, jobs, values->out_dir};
    /* A stream's text cannot wait for its end, and a teleprinter prints one thing at a time. */
    if (has_standard_input(files) || plan->teleprinter)
        batch.jobs = values->out_dir ? 1 : 0;
    return run_batch(&batch, error);
}

static bool run(const invocation *call, rtty_error *error)
{
    const decode_values *values = values_of(call, &decode_options);
    copy_plan plan = {.call = call,
                      .all = values->all,
                      .json = values->json,
                      .dim = wants_dimming(values),
                      .timestamps = values->timestamps,
                      .with_filename = values->with_filename,
                      .once = values->once,
                      .merge = values->merge,
                      .taps_path = values->taps_path,
                      .trace_path = values->trace_path};
    file_list files = {0};
    bool done = check_receiver_options(call, error) &&
                message_plan_of(call, &plan.messages, error) && plan_signals(call, &plan, error) &&
                plan_output(values, &plan, error) && list_operands(call, &files, error) &&
                check_outputs(values, &files, error) &&
                open_printer_loop(call, &plan.signals[0], &plan.teleprinter, error) &&
                copy_files(&plan, values, &files, error);
    done = printer_loop_close(plan.teleprinter, done ? error : NULL) && done;
    file_list_free(&files);
    message_plan_free(&plan.messages);
    return done;
}

const command decode_command = {
    .name = "decode",
    .operands = "[FILE...]",
    .summary = "read RTTY, NAVTEX, modems or Morse from audio or I/Q",
    .description =
        "Prints the teleprinter text or Morse in recordings, folders of them, a pipe or a sound "
        "card, and finds whatever it is not told of the signal. With no FILE it reads "
        "standard input, or the default sound card if that is a terminal.",
    .groups = {&signal_options, &morse_speed_options, &audio_options, &audio_in_options,
               &iq_options, &frequency_options, &receiver_options, &classic_options,
               &decode_options, &message_option_group, &navtex_options, &printer_options},
    .main_options = {"preset", "code", "device", "all", "json"},
    .examples =
        {
            {"a recording of RTTY or NAVTEX", "rtty-tu decode recording.wav"},
            {"a recording of any mode, Morse included", "rtty-tu decode --code any recording.wav"},
            {"a receiver on a sound card", "rtty-tu decode --preset ham --device USB"},
            {"a software radio", "rtl_fm -M usb -f 14083k -s 24k | rtty-tu decode --rate 24000"},
            {"every signal in I/Q", "rtty-tu decode --iq --centre 14090k --all band.wav"},
            {"a log of every signal", "rtty-tu decode --all --timestamps --device default >>log"},
            {"weather reports, explained", "rtty-tu decode --preset weather --messages dwd.wav"},
            {"a whole archive", "rtty-tu decode --out-dir text recordings/"},
        },
    .run = run,
};
