#include "rtty/receiver.h"

#include <stdlib.h>

#include "base/error.h"
#include "code/printer.h"
#include "code/signal.h"
#include "rx/demodulator.h"
#include "rx/front_end.h"
#include "rx/settings.h"

struct rtty_receiver {
    settings set;
    front_end *front;
    void *demod;
    printer printer;
    rtty_report report;
    rtty_signal signal;
    rtty_event event;
    bool started;
    int64_t done;
};

static void emit(rtty_receiver *self, rtty_event_kind kind)
{
    self->event.kind = kind;
    self->event.signal = &self->signal;
    if (self->set.config.on_event)
        self->set.config.on_event(self->set.config.context, &self->event);
    self->event.text = "";
}

static void on_frame(void *context, const frame *received)
{
    rtty_receiver *self = context;
    self->signal.mark_hz = received->measured.mark_hz;
    self->signal.space_hz = received->measured.space_hz;
    self->event = (rtty_event){.snr_db = received->measured.snr_db,
                               .time_s = received->start_s,
                               .code = received->code,
                               .text = "",
                               .confidence = received->confidence};
    if (!self->started)
        emit(self, RTTY_EVENT_START);
    self->started = true;
    const printed out = printer_print(&self->printer, received->code, received->confidence);
    self->report.characters++;
    self->report.framing_errors += received->framing_error;
    self->report.parity_errors += out.parity_error;
    self->event.text = out.text;
    emit(self, RTTY_EVENT_CHARACTER);
}

static void on_loss(void *context, double time_s)
{
    rtty_receiver *self = context;
    self->event.time_s = time_s;
    if (self->started)
        emit(self, RTTY_EVENT_END);
    self->started = false;
}

rtty_receiver *rtty_receiver_create(const rtty_signal *told, const rtty_receiver_config *config,
                                    rtty_error *error)
{
    settings set;
    if (!settings_take(&set, told, config, error))
        return NULL;
    if (!settings_tell_tones(&set) || set.told.baud == 0) {
        refuse(error, "tell the receiver its tones and speed");
        return NULL;
    }
    rtty_receiver *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->set = set;
    self->signal = set.told;
    signal_fill_usual(&self->signal);
    printer_init(&self->printer, &self->signal, set.config.learn_usos);
    self->front = front_end_create(&self->set.config, settings_top_hz(&set));
    self->demod =
        classic_demodulator.create(&self->set.config, front_end_audio(self->front)->rate_hz,
                                   (frame_sink){on_frame, on_loss, self});
    classic_demodulator.tune(self->demod, &self->signal, 0);
    return self;
}

static void advance(rtty_receiver *self)
{
    const working_audio *audio = front_end_audio(self->front);
    if (audio->side->end == self->done)
        return;
    const audio_block block = {{history_at(audio->side, self->done),
                                history_at(audio->side + audio->count - 1, self->done)},
                               audio->block};
    self->done = audio->side->end;
    classic_demodulator.push(self->demod, block);
}

void rtty_receiver_push(rtty_receiver *self, const float *frames, size_t frame_count)
{
    for (size_t done = 0; done < frame_count; advance(self))
        done += front_end_push(self->front, frames + done * self->set.config.channels,
                               frame_count - done);
}

void rtty_receiver_finish(rtty_receiver *self)
{
    for (int i = 0; i < 3; i++) {
        front_end_pad(self->front);
        advance(self);
    }
    classic_demodulator.finish(self->demod);
    on_loss(self, rtty_receiver_report(self)->audio_s);
}

const rtty_report *rtty_receiver_report(rtty_receiver *self)
{
    front_end_report(self->front, &self->report);
    return &self->report;
}

void rtty_receiver_destroy(rtty_receiver *self)
{
    if (!self)
        return;
    classic_demodulator.destroy(self->demod);
    front_end_destroy(self->front);
    free(self);
}
