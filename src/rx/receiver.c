/* frames -> front end -> working audio -> dispatcher -> events */
#include "rx/receiver.h"

#include <stdlib.h>

#include "base/error.h"
#include "rx/dispatcher.h"
#include "rx/modes.h"

/* Silence added after the audio: more than all the filters' delays at the lowest speed. */
#define FLUSH_S 0.35

struct rtty_receiver {
    settings set;
    front_end *front;
    const working_audio *audio;
    dispatcher *dispatcher;
    rtty_report report;
};

rtty_receiver *receiver_create_from(const settings *set)
{
    rtty_receiver *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->set = *set;
    self->front = front_end_create(&set->config, &set->front);
    if (self->front) {
        self->audio = front_end_audio(self->front);
        self->dispatcher = dispatcher_create(&self->set, self->audio, &self->report);
    }
    if (!self->dispatcher) {
        rtty_receiver_destroy(self);
        return NULL;
    }
    dispatcher_start(self->dispatcher);
    return self;
}

rtty_receiver *receiver_create_with(const rtty_signal *told, const rtty_receiver_config *config,
                                    receiver_extras extras, rtty_error *error)
{
    settings set;
    if (!settings_take(&set, told, config, error))
        return NULL;
    set.extras = extras;
    rtty_receiver *self = receiver_create_from(&set);
    if (!self)
        out_of_memory(error);
    return self;
}

rtty_receiver *rtty_receiver_create(const rtty_signal *told, const rtty_receiver_config *config,
                                    rtty_error *error)
{
    return receiver_create_with(told, config, (receiver_extras){0}, error);
}

void rtty_receiver_push(rtty_receiver *self, const float *frames, size_t frame_count)
{
    for (size_t done = 0; done < frame_count;) {
        const int64_t end = self->audio->side->end;
        done += front_end_push(self->front, frames + done * self->set.config.channels,
                               frame_count - done);
        if (self->audio->side->end != end)
            dispatcher_advance(self->dispatcher, false);
    }
}

void rtty_receiver_finish(rtty_receiver *self)
{
    const double end_s = rtty_receiver_report(self)->audio_s + FLUSH_S;
    for (bool final = false; !final;) {
        front_end_pad(self->front);
        final = working_audio_s(self->audio) >= end_s;
        dispatcher_advance(self->dispatcher, final);
    }
    dispatcher_stop(self->dispatcher, true, "end-of-audio");
}

static bool change_settings(rtty_receiver *self, const rtty_signal *told,
                            const rtty_receiver_config *config, rtty_error *error)
{
    settings changed;
    if (!settings_take(&changed, told, config, error))
        return false;
    changed.extras = self->set.extras;
    if (!dispatcher_suits(self->dispatcher, &changed))
        return refuse(error, "this receiver has no framing for such a signal: create another");
    if (!front_end_suits(self->front, &changed.front))
        return refuse(error, "this receiver does not hear tones so high: create another");
    dispatcher_stop(self->dispatcher, true, "retuned");
    self->set = changed;
    front_end_change_plan(self->front, &changed.front);
    self->report.seems_reversed = false;
    self->report.nearby_mark_hz = self->report.nearby_space_hz = 0;
    dispatcher_start(self->dispatcher);
    return true;
}

bool rtty_receiver_retune(rtty_receiver *self, const rtty_signal *told, rtty_error *error)
{
    rtty_receiver_config config = self->set.config;
    config.afc_hz = self->set.asked_afc_hz;
    return change_settings(self, told, &config, error);
}

bool rtty_receiver_set_squelch(rtty_receiver *self, double squelch, rtty_error *error)
{
    rtty_receiver_config config = self->set.config;
    config.afc_hz = self->set.asked_afc_hz;
    config.squelch = squelch;
    return change_settings(self, &self->set.told, &config, error);
}

void rtty_receiver_reset(rtty_receiver *self, rtty_reset what)
{
    dispatcher_stop(self->dispatcher, false, "reset");
    dispatcher_rewind(self->dispatcher, what == RTTY_RESET_KEEP_SENDERS);
    front_end_reset(self->front);
    self->report = (rtty_report){0};
    dispatcher_start(self->dispatcher);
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
    dispatcher_destroy(self->dispatcher);
    front_end_destroy(self->front);
    free(self);
}
