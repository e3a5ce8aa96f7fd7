#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/radio.h"
#include "cli/options/signal.h"
#include "cli/options/teleprinter.h"
#include "cli/options/text_source.h"
#include "cli/options/transmitter.h"
#include "rx/modes.h"
#include "station/air.h"
#include "station/air_sender.h"
#include "station/keyboard_relay.h"
#include "station/text_feed.h"
#include "sys/interrupt.h"
#include "tx/framer.h"

#define IDLE_POLL_S 0.02
/* Text from `echo` or `cat` ends within this time, and is then sent as if it came from a file. */
#define SETTLE_S 0.3

enum { MIX_SAMPLES = 1024, NO_TEST = -1 };

typedef struct {
    text_list inputs;
    int test; /* an rtty_test */
    double duration_s;
    bool verbatim;
} send_values;

static const send_values defaults = {.test = NO_TEST, .duration_s = 10};

static const option table[] = {
    {"input", "FILE", "send this file; with --preset type20, give one for each channel",
     LIST_IN(send_values, inputs), .letter = 'i'},
    {"test", "mark|space|reversals|ry|fox", "send a test signal instead of text",
     CHOICE_IN(send_values, test)},
    {"duration", "SECONDS", "length of the test signal (default 10)",
     NUMBER_IN(send_values, duration_s, 0.1, 1e6)},
    {"verbatim", NULL, "send each CR and LF as it is and wrap no line, as pictures need",
     FLAG_IN(send_values, verbatim)},
};

static const option_group send_options = OPTION_GROUP("Text", table, defaults);

/* Type 20 channels start a third of a character apart, in turn. */
#define STAGGER_UNITS 2.5
enum { STAGGERS = 3 };

/* One text and its transmitter. There are several only for Type 20. */
typedef struct {
    byte_input text;
    rtty_signal signal;
    rtty_transmitter *transmitter;
    feed_state state;
} channel;

typedef struct {
    const send_values *values;
    rtty_transmitter_config config;
    const char *cw_id;
    bool from_keyboard;
    channel channels[TYPE20_CHANNELS];
    size_t count;
    air *output;
    air_sender single; /* a lone transmitter, which can also work a key line */
} send_job;

static bool count_channels(const invocation *call, send_job *job, rtty_error *error)
{
    const size_t files = job->values->inputs.count;
    const bool testing = job->values->test != NO_TEST;
    if ((operand_count(call) > 0) + (files > 0) + testing + job->from_keyboard > 1)
        return refuse(error, "give only one of TEXT, -i, --test and --keyboard");
    if (!testing && was_typed(call, "duration"))
        return refuse(error, "--duration is the length of a test signal: add --test");
    if (files > (preset_is_type20(call) ? TYPE20_CHANNELS : 1))
        return refuse(error, "too many -i: give one, or up to %d with --preset type20",
                      TYPE20_CHANNELS);
    job->count = files ? files : testing && preset_is_type20(call) ? TYPE20_CHANNELS : 1;
    if (job->count > 1 && was_typed(call, "key-line"))
        return refuse(error, "a key line carries one channel: leave out --key-line");
    if (job->count > 1 && job->cw_id && *job->cw_id)
        return refuse(error, "a Morse identification needs one channel: give --cw-id none");
    /* Tones can all peak together, so each has an equal share of the level. */
    job->config.level_db -= 2 * power_to_db((double)job->count);
    return true;
}

/* Refuses --columns, --crlf and --diddle where they would do nothing. */
static bool check_layout(const invocation *call, const send_job *job, const rtty_signal *signal,
                         rtty_error *error)
{
    const bool has_layout_option = was_typed(call, "columns") || was_typed(call, "crlf");
    if (job->from_keyboard && (has_layout_option || was_typed(call, "diddle")))
        return refuse(error, "--keyboard sends only what is typed: leave out --columns, --crlf and "
                             "--diddle");
    if (has_layout_option && (signal->verbatim || mode_of(signal)->is_binary))
        return refuse(error, "%s sends lines as they are: leave out --columns and --crlf",
                      signal->verbatim ? "--verbatim" : "--code bytes");
    return true;
}

static bool check_channel_text(const channel *each, rtty_error *error)
{
    return mode_of(&each->signal)->is_binary || check_text(&each->text, error);
}

/* Checks all that it can before the output is opened, since opening it empties an existing file. */
static bool prepare_channels(const invocation *call, send_job *job, rtty_error *error)
{
    audio_spec audio;
    if (!count_channels(call, job, error) || !audio_out_spec(call, &audio, error))
        return false;
    job->config.rate_hz = audio_out_rate_hz(&audio);
    for (size_t i = 0; i < job->count; i++) {
        channel *each = &job->channels[i];
        if (!(preset_is_type20(call) ? signal_of_type20(call, (unsigned)i + 1, &each->signal, error)
                                     : signal_to_send(call, &each->signal, error)))
            return false;
        each->signal.verbatim = job->values->verbatim;
        if (!check_layout(call, job, &each->signal, error))
            return false;
        rtty_transmitter *trial = rtty_transmitter_create(&each->signal, &job->config, error);
        if (!trial)
            return false;
        rtty_transmitter_destroy(trial);
        const char *path = job->values->inputs.count ? job->values->inputs.items[i] : "-";
        if (job->values->test == NO_TEST && !job->from_keyboard &&
            !(open_data(call, path, &audio, &each->text, error) && check_channel_text(each, error)))
            return false;
    }
    return true;
}

static bool create_transmitters(send_job *job, rtty_error *error)
{
    if (job->count == 1) {
        const bool opened = air_sender_open(&job->single, job->output, &job->channels[0].signal,
                                            &job->config, error);
        job->channels[0].transmitter = job->single.transmitter;
        return opened && air_sender_identify(&job->single, job->cw_id, job->config.level_db, error);
    }
    job->config.rate_hz = air_rate_hz(job->output);
    for (size_t i = 0; i < job->count; i++) {
        channel *each = &job->channels[i];
        /* Neighbours that keyed the same text in step would pile their sidebands on one another. */
        rtty_transmitter_config config = job->config;
        config.lead_s = (config.lead_s == RTTY_USUAL_TIME ? USUAL_LEAD_S : config.lead_s) +
                        (double)(i % STAGGERS) * STAGGER_UNITS / each->signal.baud;
        each->transmitter = rtty_transmitter_create(&each->signal, &config, error);
        if (!each->transmitter)
            return false;
    }
    return true;
}

static bool write_mixed_block(send_job *job, bool *more, rtty_error *error)
{
    float sum[MIX_SAMPLES] = {0};
    size_t longest = 0;
    for (channel *each = job->channels; each < job->channels + job->count; each++) {
        float samples[MIX_SAMPLES];
        const size_t count = rtty_transmitter_pull(each->transmitter, samples, MIX_SAMPLES);
        for (size_t i = 0; i < count; i++)
            sum[i] += samples[i];
        longest = count > longest ? count : longest;
    }
    *more = longest == MIX_SAMPLES;
    return air_begin(job->output, error) && air_write(job->output, sum, longest, error);
}

/* True if some transmitter has all the text so far, and more may come. */
static bool feed_channels(send_job *job, double timeout_s)
{
    bool waiting = false;
    for (channel *each = job->channels; each < job->channels + job->count; each++) {
        if (each->state != FEED_ENDED)
            each->state = feed_text(&each->text, each->transmitter, timeout_s);
        if (interrupted())
            rtty_transmitter_abort(each->transmitter);
        waiting = waiting || each->state == FEED_WAITING;
    }
    return waiting;
}

/* Nothing is keyed until there is something to send. False if there never is. */
static bool await_text(send_job *job)
{
    for (bool may_come = true; may_come; wait_seconds(IDLE_POLL_S)) {
        may_come = false;
        for (channel *each = job->channels; each < job->channels + job->count; each++) {
            if (input_fill(&each->text, 1, 0))
                return true;
            may_come = may_come || !each->text.ended;
        }
    }
    return false;
}

static bool transmit(send_job *job, rtty_error *error)
{
    if (job->values->test != NO_TEST) {
        for (channel *each = job->channels; each < job->channels + job->count; each++) {
            rtty_transmitter_test(each->transmitter, (rtty_test)job->values->test,
                                  job->values->duration_s);
            rtty_transmitter_end(each->transmitter);
            each->state = FEED_ENDED;
        }
    } else if (!await_text(job)) {
        if (!interrupted())
            print_note("there was no text, so nothing was sent");
        return true;
    }
    for (const channel *each = job->channels; each < job->channels + job->count; each++)
        if (!check_channel_text(each, error))
            return false;

    /* A file has no listener to keep waiting, so it holds no idle time. */
    const bool live = air_is_live(job->output) || audio_sink_about(air_sink(job->output))->is_live;
    double timeout_s = !live ? WAIT_FOREVER : air_is_live(job->output) ? 0 : SETTLE_S;
    for (bool more = true; more;) {
        const bool waiting = feed_channels(job, timeout_s);
        timeout_s = live ? 0 : WAIT_FOREVER;
        if (waiting && air_queued_s(job->output) > AIR_AHEAD_S)
            wait_seconds(IDLE_POLL_S);
        else if (!(job->count == 1 ? air_sender_step(&job->single, &more, error)
                                   : write_mixed_block(job, &more, error)))
            return false;
    }
    return air_end(job->output, error);
}

static void print_as_note(const rtty_error *note)
{
    print_note("%s", note->message);
}

static bool relay_keyboard(const invocation *call, send_job *job, rtty_error *error)
{
    const keyboard_relay relay = {open_keyboard(call, &job->single.signal, error), &job->single,
                                  keyboard_hold_s(call), print_as_note};
    if (!relay.keyboard)
        return false;
    interrupt_is_normal_end();
    print_status("typing on the teleprinter transmits, and Ctrl-C stops");
    const bool done = keyboard_relay_run(&relay, error);
    keyboard_line_close(relay.keyboard);
    return done;
}

static bool report(send_job *job, rtty_error *error)
{
    note_underruns(air_sink(job->output));
    for (channel *each = job->channels; each < job->channels + job->count; each++) {
        const char *left_out = rtty_transmitter_omissions(each->transmitter);
        if (left_out)
            print_note("%s%s%s", job->count > 1 ? each->text.name : "", job->count > 1 ? ": " : "",
                       left_out);
        if (!input_check(&each->text, error))
            return false;
    }
    return true;
}

static bool run(const invocation *call, rtty_error *error)
{
    send_job job = {.values = values_of(call, &send_options),
                    .config = transmitter_config_of(call),
                    .cw_id = radio_cw_id(call)};
    /* A keyboard in the configuration file is ignored, or it would displace a script's text. */
    job.from_keyboard = was_typed(call, "keyboard") && keyboard_is_wired(call);
    job.config.diddle = job.config.diddle && !job.from_keyboard;
    if (prepare_channels(call, &job, error) &&
        (!job.from_keyboard || check_keyboard_wiring(call, error)))
        job.output = open_air(call, error);
    bool done = job.output && create_transmitters(&job, error) &&
                (job.from_keyboard ? relay_keyboard(call, &job, error) : transmit(&job, error)) &&
                report(&job, error);
    done = air_close(job.output, done ? error : NULL) && done;

    air_sender_close(&job.single);
    for (channel *each = job.channels; each < job.channels + job.count; each++) {
        if (job.count > 1)
            rtty_transmitter_destroy(each->transmitter);
        input_close(&each->text);
    }
    return done;
}

const command send_command = {
    .name = "send",
    .operands = "[TEXT...]",
    .summary = "send text as RTTY, NAVTEX or modem tones",
    .description =
        "Sends TEXT, a file or standard input as teleprinter tones, with a shift of 850 Hz "
        "unless told otherwise: amateurs need --preset ham. The audio goes to -o or --device; with "
        "neither, to "
        "standard output as WAV, or to the default sound card if that is a terminal.",
    .groups = {&send_options, &signal_options, &audio_options, &audio_out_options, &tone_options,
               &typing_options, &radio_options, &cw_id_options, &keyboard_options},
    .main_options = {"preset", "input", "output", "device", "ptt"},
    .examples =
        {
            {"record a call on the amateur shift, 170 Hz (the default is 850)",
             "rtty-tu send --preset ham -o cq.wav CQ CQ DE N0CALL K"},
            {"send a file through a transceiver",
             "rtty-tu send --preset ham --device USB --ptt rigctld -i bulletin.txt"},
            {"a steady mark, for zero-beating", "rtty-tu send --test mark --duration 30"},
            {"two texts at once", "rtty-tu send --preset type20 -i a.txt -i b.txt -o both.wav"},
        },
    .run = run,
};
