#include "cli/morse/tape_text.h"

#include <stdlib.h>

#include "base/error.h"
#include "cli/messages.h"
#include "code/signal.h"
#include "sys/output.h"
#include "ui/transcript.h"

/* A little longer than the silence that ends a line of text, so that the status follows it. */
#define OVER_ENDS_S 7.0

typedef struct {
    unsigned letters;
    double from_s, to_s;
    double wpm_sum, pitch_sum_hz;
} heard_over;

struct tape_text {
    rtty_receiver *receiver;
    transcript *text; /* NULL unless it prints */
    heard_over over;
    bool has_read;
};

static void report_over(tape_text *self)
{
    const heard_over *over = &self->over;
    if (over->letters > 0)
        print_status("%.1f to %.1f s: %.0f wpm at %.0f Hz", over->from_s, over->to_s,
                     over->wpm_sum / over->letters, over->pitch_sum_hz / over->letters);
    self->over = (heard_over){0};
}

static void on_event(void *context, const rtty_event *event)
{
    tape_text *self = context;
    heard_over *over = &self->over;
    if (self->text)
        transcript_take(self->text, event);
    if (event->kind == RTTY_EVENT_START && !event->resumes)
        report_over(self);
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    if (over->letters++ == 0)
        over->from_s = event->time_s;
    over->to_s = event->time_s + signal_character_s(event->signal, event->code);
    over->wpm_sum += signal_wpm(event->signal);
    over->pitch_sum_hz += event->signal->mark_hz;
    self->has_read = true;
}

tape_text *tape_text_create(const rtty_tape_config *heard, bool prints, rtty_error *error)
{
    tape_text *self = calloc(1, sizeof *self);
    if (!self || (prints && !(self->text = transcript_create(stdout, &(transcript_style){0})))) {
        free(self);
        out_of_memory(error);
        return NULL;
    }
    const rtty_signal told = {
        .size = sizeof told, .code = RTTY_CODE_MORSE, .mark_hz = heard->pitch_hz};
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = heard->rate_hz;
    config.channels = heard->channels;
    config.channel = heard->channel;
    config.on_event = on_event;
    config.context = self;
    if ((self->receiver = rtty_receiver_create(&told, &config, error)))
        return self;
    tape_text_destroy(self);
    return NULL;
}

bool tape_text_push(tape_text *self, const float *frames, size_t frame_count, rtty_error *error)
{
    rtty_receiver_push(self->receiver, frames, frame_count);
    const double audio_s = rtty_receiver_report(self->receiver)->audio_s;
    if (self->text)
        transcript_advance(self->text, audio_s, 0);
    const bool is_written = output_flush(stdout, "standard output", error);
    if (audio_s > self->over.to_s + OVER_ENDS_S)
        report_over(self);
    return is_written;
}

bool tape_text_finish(tape_text *self, rtty_error *error)
{
    rtty_receiver_finish(self->receiver);
    if (self->text)
        transcript_finish(self->text);
    const bool is_written = output_flush(stdout, "standard output", error);
    report_over(self);
    return is_written;
}

bool tape_text_has_read(const tape_text *self)
{
    return self->has_read;
}

void tape_text_destroy(tape_text *self)
{
    if (!self)
        return;
    rtty_receiver_destroy(self->receiver);
    transcript_destroy(self->text);
    free(self);
}
