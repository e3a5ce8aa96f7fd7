#include "cli/decode/copy.h"

#include <stdlib.h>
#include <string.h>

#include "cli/decode/advice.h"
#include "cli/decode/band_copy.h"
#include "cli/decode/message_outputs.h"
#include "cli/decode/retry.h"
#include "cli/decode/stall.h"
#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "rx/receiver.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "ui/trace_record.h"
#include "ui/transcript.h"

/*
 * Audio goes to the receivers in pieces of a fixed length, so that the order of their lines,
 * and where a pause ends one, do not depend on how the input happened to arrive.
 */
#define PIECE_S 0.02
/* A file is copied so fast that a write for each block would be much of the work. */
#define FLUSH_EVERY_S 0.05
/* A Type 20 receiver that followed further would be drawn to the next channel, 80 Hz away. */
#define TYPE20_AFC_HZ 20.0

enum { PIECES_PER_CHECK = 50 };

/* The state that survives a gap in an input. A new copy_job takes over after each gap. */
typedef struct {
    const char *path;
    FILE *out;
    message_outputs messages;
    stall_watch watch;
    batch_tally tally;
    bool has_source_failed;
} copy_input;

typedef struct copy_job copy_job;

typedef struct {
    copy_job *owner;
    rtty_receiver *receiver;
} receiver_slot;

struct copy_job {
    const copy_plan *plan;
    copy_input *input;
    const audio_source_info *audio;
    radio_input radio;
    receiver_slot slots[TYPE20_CHANNELS];
    size_t slot_count; /* none for I/Q, which goes to `band` */
    band_copy *band;
    transcript *transcript;
    adviser adviser;
    audio_sink *taps;
    rtty_error taps_error;
    FILE *trace;
    float *piece;
    size_t piece_frames, frames_held;
    uint64_t pieces_pushed, frames_pushed, characters;
};

static void on_event(void *context, const rtty_event *received)
{
    const receiver_slot *from = context;
    copy_job *self = from->owner;
    rtty_event event = *received;
    if (self->plan->signal_count > 1)
        event.station = (unsigned)(from - self->slots);
    const bool begins = transcript_take(self->transcript, &event);
    if (transcript_is_complete(self->transcript))
        return;
    if (self->plan->signal_count == 1)
        advise_found(&self->adviser, &event, begins);
    self->characters += event.kind == RTTY_EVENT_CHARACTER && (*event.text || self->plan->raw);
    printer_loop_print(self->plan->teleprinter, &event);
}

static void on_taps(void *context, const float *frames, size_t frame_count)
{
    copy_job *self = ((receiver_slot *)context)->owner;
    if (!has_fault(&self->taps_error))
        audio_sink_write_frames(self->taps, frames, frame_count, &self->taps_error);
}

static void on_record(void *context, const trace_record *decided)
{
    const receiver_slot *from = context;
    const copy_job *self = from->owner;
    trace_record record = *decided;
    if (self->plan->signal_count > 1 && record.station != TRACE_NONE)
        record.station = (int)(from - self->slots);
    print_trace_record(self->trace, &record);
}

static trace_observer observer_for(receiver_slot *slot)
{
    return (trace_observer){slot->owner->plan->trace_path ? on_record : NULL, slot};
}

static bool create_receivers(copy_job *self, rtty_error *error)
{
    const copy_plan *plan = self->plan;
    rtty_receiver_config config = receiver_config_of(plan->call, self->audio);
    config.all = plan->all && plan->signal_count == 1;
    config.on_event = on_event;
    config.on_taps = plan->taps_path ? on_taps : NULL;
    if (plan->signal_count > 1 && !was_typed(plan->call, "afc"))
        config.afc_hz = fmin(config.afc_hz, TYPE20_AFC_HZ);

    if (self->radio.is_iq) {
        self->slots[0].owner = self;
        config.context = self->slots;
        self->band = band_copy_create(plan, self->audio, &self->radio, &config,
                                      observer_for(self->slots), error);
        return self->band != NULL;
    }

    self->slot_count = plan->signal_count;
    for (size_t i = 0; i < plan->signal_count; i++) {
        const rtty_signal *told = plan->signal_count == 1 ? &self->adviser.told : &plan->signals[i];
        rtty_error cause = {0};
        receiver_slot *each = &self->slots[i];
        config.context = each;
        each->owner = self;
        each->receiver = receiver_create_with(
            told, &config, (receiver_extras){observer_for(each), self->radio.is_named}, &cause);
        if (!each->receiver)
            return (cause.kind == RTTY_ERROR_SETTING ? refuse : failure)(
                error, "%.200s: %.300s", self->audio->name, cause.message);
        if (plan->signal_count > 1)
            transcript_label(self->transcript, (unsigned)i, plan->signals[i].mark_hz);
    }
    self->adviser.config = config;
    self->adviser.listener = listener_create(&self->adviser.told, &config, notes_are_wanted());
    return self->adviser.listener || out_of_memory(error);
}

static bool open_taps(copy_job *self, rtty_error *error)
{
    if (!self->plan->taps_path)
        return true;
    const rtty_report *report = rtty_receiver_report(self->slots[0].receiver);
    const audio_spec spec = {.path = self->plan->taps_path,
                             .raw = RAW_F32,
                             .rate_hz = (unsigned)lround(report->taps_rate_hz),
                             .channels = RTTY_TAP_COUNT};
    self->taps = audio_sink_open(&spec, error);
    return self->taps != NULL;
}

static bool open_trace(copy_job *self, rtty_error *error)
{
    const char *path = self->plan->trace_path;
    return !path || (self->trace = fopen(path, "w")) || output_failure(path, error);
}

static bool has_start_time(const copy_job *self)
{
    return self->radio.is_iq && self->radio.start_utc_s != 0;
}

static bool set_up(copy_job *self, rtty_error *error)
{
    const copy_plan *plan = self->plan;
    const audio_source_info *audio = self->audio;
    if (!radio_input_of(plan->call, audio, &self->radio, error))
        return false;
    transcript_style style = {
        .file = audio_in_label(self->input->path, audio),
        .json = plan->json,
        .with_filename = plan->with_filename,
        .several = plan->all || plan->signal_count > 1,
        .dim = plan->dim,
        .raw = plan->raw,
        .once = plan->once,
        .merge = plan->merge && plan->messages.content == SHOW_TEXT,
        .stamps = !plan->timestamps                        ? STAMP_NONE
                  : audio->is_live || has_start_time(self) ? STAMP_UTC
                                                           : STAMP_OFFSET,
        .scale = self->radio.scale,
        .stations = self->radio.is_iq && plan->all ? BAND_MAX_STATIONS : 0,
    };
    message_outputs_attach(&self->input->messages, &style);
    self->adviser = (adviser){.audio = audio,
                              .radio = self->radio,
                              .told = signal_in(&self->radio, &plan->signals[0]),
                              .configured_in = signal_configured_in(plan->call)};
    if (plan->timestamps && has_start_time(self))
        advise_on_start_time(audio);
    self->transcript = transcript_create(self->input->out, &style);
    if (self->transcript && self->piece)
        return open_trace(self, error) && create_receivers(self, error) && open_taps(self, error);
    out_of_memory(error);
    return false;
}

static rtty_report report_of(const copy_job *self)
{
    if (self->radio.is_iq)
        return band_copy_report(self->band);
    rtty_report report = *rtty_receiver_report(self->slots[0].receiver);
    for (size_t i = 1; i < self->slot_count; i++) {
        const rtty_report *other = rtty_receiver_report(self->slots[i].receiver);
        report.characters += other->characters;
        report.framing_errors += other->framing_errors;
        report.parity_errors += other->parity_errors;
    }
    return report;
}

static double utc_at(const copy_job *self, double audio_s)
{
    if (!self->plan->timestamps)
        return 0;
    return has_start_time(self) ? self->radio.start_utc_s + audio_s : utc_now_s();
}

static void feed_receivers(const copy_job *self, const float *frames, size_t count)
{
    if (self->radio.is_iq)
        band_copy_push(self->band, frames, count);
    else if (self->adviser.listener)
        listener_push(self->adviser.listener, frames, count);
    for (size_t i = 0; i < self->slot_count; i++)
        rtty_receiver_push(self->slots[i].receiver, frames, count);
}

static void push_piece(copy_job *self, const float *frames, size_t count)
{
    self->frames_pushed += count;
    const double audio_s = (double)self->frames_pushed / self->audio->rate_hz;
    transcript_advance(self->transcript, audio_s, utc_at(self, audio_s));
    feed_receivers(self, frames, count);
    if (self->characters > 0) {
        listener_destroy(self->adviser.listener);
        self->adviser.listener = NULL;
    }
    if (++self->pieces_pushed % PIECES_PER_CHECK == 0) {
        const rtty_report report = report_of(self);
        advise_meanwhile(&self->adviser, &report);
    }
}

static void take_block(copy_job *self, const audio_block *block)
{
    const size_t channels = self->audio->channels;
    for (size_t done = 0; done < block->count;) {
        const float *frames = block->frames + done * channels;
        const size_t count = min_size(block->count - done, self->piece_frames - self->frames_held);
        done += count;
        if (count < self->piece_frames) {
            memcpy(self->piece + self->frames_held * channels, frames,
                   count * channels * sizeof *frames);
            frames = self->piece;
        }
        self->frames_held = (self->frames_held + count) % self->piece_frames;
        if (self->frames_held == 0)
            push_piece(self, frames, self->piece_frames);
    }
}

static bool check_outputs(const copy_job *self, rtty_error *error)
{
    return output_flush(self->input->out, "standard output", error) &&
           message_outputs_check(&self->input->messages, error) &&
           check_no_fault(&self->taps_error, error) &&
           (!self->trace || output_flush(self->trace, self->plan->trace_path, error));
}

static audio_status read_block(copy_job *self, audio_source *source, audio_block *block,
                               rtty_error *error)
{
    stall_watch_set_waiting(&self->input->watch, true);
    const audio_status status = audio_source_read(source, WAIT_FOREVER, block, error);
    stall_watch_set_waiting(&self->input->watch, false);
    return status;
}

static bool listen_to(copy_job *self, audio_source *source, rtty_error *error)
{
    audio_block block;
    audio_status status = AUDIO_MORE;
    double flushed_s = monotonic_s();
    while (!transcript_is_complete(self->transcript) &&
           (status = read_block(self, source, &block, error)) == AUDIO_MORE) {
        take_block(self, &block);
        if (!self->audio->is_live && monotonic_s() < flushed_s + FLUSH_EVERY_S)
            continue;
        flushed_s = monotonic_s();
        if (!check_outputs(self, error))
            return false;
    }

    /* Even when the input has failed, what was heard before that is printed. */
    push_piece(self, self->piece, self->frames_held);
    if (self->radio.is_iq)
        band_copy_finish(self->band);
    for (size_t i = 0; i < self->slot_count; i++)
        rtty_receiver_finish(self->slots[i].receiver);
    transcript_finish(self->transcript);
    const bool failed = status == AUDIO_FAILED;
    if (!check_outputs(self, failed && !self->plan->retry ? NULL : error))
        return false;
    self->input->has_source_failed = failed;
    if (failed)
        return false;
    if (self->radio.is_iq && !band_copy_check(self->band, error))
        return false;

    const rtty_report report = report_of(self);
    advise_at_end(&self->adviser, &report);
    return true;
}

/* Closes the source. */
static bool copy_source(const copy_plan *plan, copy_input *input, audio_source *source,
                        rtty_error *error)
{
    const audio_source_info *audio = audio_source_about(source);
    const size_t piece_frames = (size_t)(PIECE_S * audio->rate_hz);
    float *piece = malloc(piece_frames * audio->channels * sizeof *piece);
    copy_job self = {
        .plan = plan, .input = input, .audio = audio, .piece = piece, .piece_frames = piece_frames};
    bool done = set_up(&self, error) && listen_to(&self, source, error);
    done = audio_sink_close(self.taps, done ? error : NULL) && done;
    input->tally.audio_s += (double)self.frames_pushed / self.audio->rate_hz;
    input->tally.items += self.characters;

    for (size_t i = 0; i < plan->signal_count; i++)
        rtty_receiver_destroy(self.slots[i].receiver);
    band_copy_destroy(self.band);
    if (self.trace)
        fclose(self.trace);
    listener_destroy(self.adviser.listener);
    transcript_destroy(self.transcript);
    free(piece);
    close_audio_in(source);
    return done;
}

static bool copy_across_gaps(const copy_plan *plan, copy_input *input, rtty_error *error)
{
    audio_source *source = open_audio_in(plan->call, input->path, error);
    if (!source && (!plan->retry || error->kind == RTTY_ERROR_SETTING))
        return false;
    do {
        input->has_source_failed = false;
        if (source && copy_source(plan, input, source, error))
            return true;
        if (source && !(plan->retry && input->has_source_failed))
            return false;
        source = await_sound_card(plan->call, error);
    } while (source);
    return !has_fault(error);
}

bool copy_audio(const copy_plan *plan, const char *path, FILE *out, batch_tally *tally,
                rtty_error *error)
{
    copy_input input = {.path = path, .out = out};
    audio_spec spec;
    const bool done = message_outputs_init(&input.messages, &plan->messages, out, error) &&
                      audio_in_spec(plan->call, path, &spec, error) &&
                      stall_watch_start(&input.watch, spec.path, error) &&
                      copy_across_gaps(plan, &input, error);
    stall_watch_stop(&input.watch);
    message_outputs_free(&input.messages);
    *tally = input.tally;
    return done;
}
