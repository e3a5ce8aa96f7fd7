/* frames -> front end -> tone canceller -> dispatcher -> pile-ups -> calibrator -> events */
#include "rx/receiver.h"

#include <stdlib.h>

#include "base/error.h"
#include "rx/modes.h"
#include "rx/pile_up/watch.h"
#include "rx/tone_watch.h"

struct rtty_receiver {
    settings set;
    front_end *front;
    tone_canceller *canceller; /* NULL if the settings leave it out */
    const working_audio *audio;
    dispatcher *dispatcher;
    suspects suspects;
    tone_watch tones;
    pile_up_watch *pile_ups; /* NULL if the settings leave them out */
    calibrator calibration;
    rtty_report report;
};

static void give_out(void *context, const rtty_event *event)
{
    rtty_receiver *self = context;
    rtty_event out = *event;
    if (out.kind == RTTY_EVENT_CHARACTER && !self->set.effort->is_inner) {
        const error_odds_model *errors = settings_framing_of(&self->set, out.signal)->errors;
        if (errors)
            out.confidence = calibrator_take(&self->calibration, errors, event);
    }
    if (self->set.config.on_event)
        self->set.config.on_event(self->set.config.context, &out);
}

static void take_first_reading(void *context, const rtty_event *event)
{
    rtty_receiver *self = context;
    if (self->pile_ups)
        pile_up_watch_take(self->pile_ups, event);
    else
        give_out(self, event);
}

static bool assemble(rtty_receiver *self)
{
    const settings *set = &self->set;
    self->front = front_end_create(&set->config, &set->front);
    if (!self->front)
        return false;
    self->audio = front_end_audio(self->front);
    if (set->cancels && !(self->canceller = tone_canceller_create(self->audio)))
        return false;
    if (self->canceller)
        self->audio = tone_canceller_audio(self->canceller);
    self->dispatcher = dispatcher_create(set, self->audio, &self->report, take_first_reading, self);
    if (!self->dispatcher || !set->cancels)
        return self->dispatcher;
    if (!suspects_init(&self->suspects, set, self->audio, self->dispatcher))
        return false;
    self->tones = (tone_watch){.canceller = self->canceller, .suspects = &self->suspects};
    /* The separator has one gain for each tone, and two antennas would need two. */
    if (!set->config.diversity)
        self->pile_ups = pile_up_watch_create(&self->suspects, &self->report, give_out, self);
    return self->pile_ups || set->config.diversity;
}

static void advance(rtty_receiver *self, bool final)
{
    if (self->canceller) {
        tone_canceller_advance(self->canceller);
        tone_watch_advance(&self->tones);
    }
    dispatcher_advance(self->dispatcher, final);
    if (self->pile_ups)
        pile_up_watch_advance(self->pile_ups);
}

static void stop(rtty_receiver *self, bool final, const char *rule)
{
    dispatcher_stop(self->dispatcher, final, rule);
    if (self->pile_ups)
        pile_up_watch_stop(self->pile_ups, final);
}

rtty_receiver *receiver_create_from(const settings *set)
{
    rtty_receiver *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->set = *set;
    if (!assemble(self)) {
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
        const history *heard = front_end_audio(self->front)->side;
        const int64_t end = heard->end;
        done += front_end_push(self->front, frames + done * self->set.config.channels,
                               frame_count - done);
        if (heard->end != end)
            advance(self, false);
    }
}

void rtty_receiver_finish(rtty_receiver *self)
{
    const double end_s = rtty_receiver_report(self)->audio_s + FLUSH_S;
    dispatcher_expect_end(self->dispatcher, end_s);
    for (bool final = false; !final;) {
        front_end_pad(self->front);
        final = working_audio_s(self->audio) >= end_s;
        advance(self, final);
    }
    stop(self, true, "end-of-audio");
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
    stop(self, true, "retuned");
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
    rtty_signal told = self->set.told;
    told.code = self->set.any_mode ? RTTY_CODE_ANY : told.code;
    return change_settings(self, &told, &config, error);
}

void rtty_receiver_reset(rtty_receiver *self, rtty_reset what)
{
    stop(self, false, "reset");
    dispatcher_rewind(self->dispatcher, what == RTTY_RESET_KEEP_SENDERS);
    front_end_reset(self->front);
    self->tones = (tone_watch){.canceller = self->canceller, .suspects = &self->suspects};
    if (self->canceller)
        tone_canceller_reset(self->canceller);
    self->calibration = (calibrator){0};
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
    pile_up_watch_destroy(self->pile_ups);
    suspects_free(&self->suspects);
    dispatcher_destroy(self->dispatcher);
    tone_canceller_destroy(self->canceller);
    front_end_destroy(self->front);
    free(self);
}
