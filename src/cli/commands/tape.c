#include <stdlib.h>

#include "cli/messages.h"
#include "cli/morse/mix.h"
#include "cli/morse/tape_text.h"
#include "cli/options/audio.h"
#include "cli/options/morse.h"
#include "cli/options/radio.h"
#include "rtty/morse.h"
#include "sys/interrupt.h"

#define USUAL_TAIL_S 1.5 /* a word space at 6 wpm */
#define LIVE_CUSHION_S 0.25
#define DELAY_NS (RTTY_TAPE_DELAY_MS * NS_PER_MS)

enum { PIECE_FRAMES = 4096 };

typedef struct {
    double speed;
    bool monitor;
    double in_pitch_hz;
} tape_values;

static const tape_values defaults = {.speed = 1};

static const option table[] = {
    {"speed", "FACTOR", "replay this many times as fast, at the same pitch",
     NUMBER_IN(tape_values, speed, 0.1, 10)},
    {"monitor", NULL, "mix the incoming audio with the new tone", FLAG_IN(tape_values, monitor)},
    {"in-pitch", "HZ", "copy only a signal within 50 Hz of this (default: the strongest)",
     NUMBER_IN(tape_values, in_pitch_hz, 200, 3500)},
};

static const option_group tape_options = OPTION_GROUP("Tape", table, defaults);

typedef struct {
    double speed;
    audio_source *source;
    rtty_tape_config config;
    rtty_tape *tape; /* NULL if nothing but text is wanted */
    tape_text *text; /* NULL if neither text nor status lines are wanted */
    morse_output output;
    int64_t frames_read;
    int64_t keyed_ns; /* the time of the latest key edge */

    /* For --monitor: the incoming audio in a ring, where it waits for its keying. */
    float *incoming;
    int64_t incoming_capacity;
} tape_job;

static int64_t replayed_ns(const tape_job *job, int64_t time_ns)
{
    return llround((double)time_ns / job->speed);
}

static void on_key(void *context, int64_t time_ns, bool down)
{
    tape_job *job = context;
    job->keyed_ns = time_ns;
    morse_output_key(&job->output, replayed_ns(job, time_ns), down);
}

static void keep_incoming(tape_job *job, const float *frames, size_t count)
{
    const unsigned first = job->config.channel ? job->config.channel - 1 : 0;
    const unsigned channels = job->config.channel ? 1 : job->config.channels;
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (unsigned channel = first; channel < first + channels; channel++)
            sum += frames[i * job->config.channels + channel];
        job->incoming[(job->frames_read + (int64_t)i) % job->incoming_capacity] =
            isfinite(sum) ? (float)clamp(sum / channels, -1, 1) : 0;
    }
}

/* Adds the incoming audio to the tone, and scales the sum so that it cannot clip. */
static void mix_incoming(void *context, int64_t position, float *samples, size_t count)
{
    const tape_job *job = context;
    const float gain = (float)(1 / (1 + job->output.air.tone.amplitude));
    for (size_t i = 0; i < count; i++, position++) {
        const float heard =
            position < job->frames_read ? job->incoming[position % job->incoming_capacity] : 0;
        samples[i] = gain * (samples[i] + heard);
    }
}

static int64_t read_ns(const tape_job *job)
{
    return seconds_to_ns((double)job->frames_read / job->config.rate_hz);
}

static bool play_block(tape_job *job, audio_block block, rtty_error *error)
{
    if (job->text && !tape_text_push(job->text, block.frames, block.count, error))
        return false;
    for (size_t done = 0; job->tape && done < block.count; done += PIECE_FRAMES) {
        const float *frames = block.frames + done * job->config.channels;
        const size_t count = min_size(PIECE_FRAMES, block.count - done);
        if (job->incoming)
            keep_incoming(job, frames, count);
        job->frames_read += (int64_t)count;
        rtty_tape_push(job->tape, frames, count);
        const int64_t settled_ns = later(job->keyed_ns, read_ns(job) - DELAY_NS);
        if (!morse_output_advance(&job->output, replayed_ns(job, settled_ns), error))
            return false;
    }
    return true;
}

static bool play(tape_job *job, rtty_error *error)
{
    audio_status status = AUDIO_MORE;
    while (status == AUDIO_MORE) {
        audio_block block = {0};
        status = audio_source_read(job->source, WAIT_FOREVER, &block, error);
        if (status == AUDIO_MORE && !play_block(job, block, error))
            return false;
    }
    if (status == AUDIO_FAILED)
        return false;
    if (job->tape)
        rtty_tape_finish(job->tape);
    if ((job->text && !tape_text_finish(job->text, error)) ||
        !morse_output_advance(&job->output, replayed_ns(job, read_ns(job)), error))
        return false;
    if (job->tape ? rtty_tape_pitch_hz(job->tape) == 0 : !tape_text_has_read(job->text))
        print_note("%s: no Morse was found", audio_source_about(job->source)->name);
    return true;
}

static bool prepare(const invocation *call, tape_job *job, rtty_error *error)
{
    const tape_values *values = values_of(call, &tape_options);
    const audio_source_info *info = audio_source_about(job->source);
    morse_plan plan;
    if (!plan_morse(call, USUAL_TAIL_S / job->speed, values->monitor ? (unsigned)info->rate_hz : 0,
                    &plan, error))
        return false;
    if (job->speed != 1 && info->is_device && plan.live)
        return refuse(error, "live audio cannot be replayed at another speed: record it with -o");

    job->config.rate_hz = info->rate_hz;
    job->config.channels = info->channels;
    job->config.channel = audio_in_channel(call);
    job->config.pitch_hz = values->in_pitch_hz;
    job->config.on_key = on_key;
    job->config.context = job;
    const bool prints = plan.print == ECHO_TEXT;
    job->output.echo.kind = prints ? ECHO_NOTHING : plan.print;
    if ((!prints || plan.sounds || plan.live) &&
        !(job->tape = rtty_tape_create(&job->config, error)))
        return false;
    if ((prints || status_is_wanted()) &&
        !(job->text = tape_text_create(&job->config, prints, error)))
        return false;

    morse_air *keying = &job->output.air;
    keying->cushion_s = info->is_live ? LIVE_CUSHION_S : 0;
    if (values->monitor && plan.sounds) {
        job->incoming_capacity =
            llround(ns_to_seconds(DELAY_NS) * info->rate_hz) + 2 * (int64_t)PIECE_FRAMES;
        if (!(job->incoming = calloc((size_t)job->incoming_capacity, sizeof *job->incoming)))
            return out_of_memory(error);
        keying->mix = mix_incoming;
        keying->context = job;
        keying->continuous = !plan.has_ptt && !plan.has_key_line;
    }
    return open_mix(call, &plan, error) && morse_output_open(&job->output, &plan, error);
}

static bool run(const invocation *call, rtty_error *error)
{
    const tape_values *values = values_of(call, &tape_options);
    if (values->monitor && values->speed != 1)
        return refuse(error, "--monitor plays the audio at its own speed: leave out --speed");
    if (values->monitor && mix_is_asked(call))
        return refuse(error, "the mixer has one input beside the tone: leave out --monitor");
    tape_job job = {.speed = values->speed, .config = RTTY_TAPE_CONFIG_DEFAULTS};
    job.source = open_audio_in(call, operands_of(call)[0], error);
    bool done = job.source && prepare(call, &job, error) && play(&job, error);
    done = morse_output_close(&job.output, done, error);
    tape_text_destroy(job.text);
    rtty_tape_destroy(job.tape);
    close_audio_in(job.source);
    free(job.incoming);
    close_mix(job.output.mixed.from);
    return done;
}

const command tape_command = {
    .name = "tape",
    .operands = "[FILE]",
    .summary = "key recorded Morse afresh",
    .description = "Finds the Morse in a recording, a pipe or a sound card's input, and keys it "
                   "afresh with the sender's own timing: as a clean tone, on a key line, or as "
                   "text. It follows pitch, fading and speed, and runs two seconds behind.",
    .groups = {&tape_options, &morse_tone_options, &mix_options, &audio_options, &audio_in_options,
               &audio_out_options, &radio_options},
    .main_options = {"print", "speed", "output", "device", "key-line"},
    .examples =
        {
            {"read a recording", "rtty-tu tape --print text beacon.wav"},
            {"a clean copy at half speed", "rtty-tu tape --speed 0.5 -o slow.wav qso.wav"},
            {"key a transmitter from a tape", "rtty-tu tape --key-line dtr:/dev/ttyUSB0 cq.wav"},
        },
    .run = run,
};
