#include "rx/tone_watch.h"

/* Often enough that a tone is cancelled before a doubtful sender's first characters are due. */
#define LOOK_EVERY_S 0.4
/* Overs follow one another within this time, so in a longer silence a tone may be hiding one. */
#define IDLE_S 2.0

static void trace(const tone_watch *self, cancelled_tone found)
{
    const trace_observer *observer = &self->suspects->set->extras.trace;
    const trace_record record = {.subject = TRACE_TONE,
                                 .station = TRACE_NONE,
                                 .time_s = found.from_s,
                                 .now_s = working_audio_s(self->suspects->audio),
                                 .mark_hz = found.hz,
                                 .space_hz = found.hz,
                                 .decision = {.verdict = "cancelled", .rule = "no-partner"}};
    if (trace_is_on(observer))
        observer->on_record(observer->context, &record);
}

static bool search(tone_watch *self, size_t side, tone_range where)
{
    survey *band = &dispatcher_surveys(self->suspects->dispatcher)[side];
    where.low_hz -= TONE_HARM_HZ;
    where.high_hz += TONE_HARM_HZ;
    if (self->has_found || !tone_canceller_search(self->canceller, band, where, &self->found))
        return false;
    trace(self, self->found);
    self->has_found = true;
    self->found_s = working_audio_s(self->suspects->audio);
    self->side = side;
    return true;
}

static void search_at_crosstalk(tone_watch *self)
{
    frequency listed[MAX_SUSPECTS];
    const size_t count = suspects_list(self->suspects, listed);
    for (const frequency *each = listed; each < listed + count; each++) {
        const double mark_hz = each->signal.mark_hz;
        const double space_hz = each->signal.space_hz;
        if (suspects_listen_to(self->suspects, each, LOOK_EVERY_S) == AIR_CONTESTED &&
            search(self, each->side,
                   (tone_range){fmin(mark_hz, space_hz), fmax(mark_hz, space_hz), true}))
            return;
    }
}

static bool is_idle(const dispatcher *source, double now_s)
{
    for (size_t i = 0; i < dispatcher_channel_count(source); i++) {
        const channel *each = dispatcher_channel(source, i);
        if (channel_explains(each) || each->copier.copied_s > now_s - IDLE_S)
            return false;
    }
    return true;
}

void tone_watch_advance(tone_watch *self)
{
    const working_audio *audio = self->suspects->audio;
    /* The canceller's audio stands still until the tone is subtracted from all of its history. */
    if (self->has_found && working_audio_s(audio) > self->found_s) {
        self->has_found = false;
        dispatcher_listen_again(self->suspects->dispatcher, self->side, self->found.hz,
                                self->found.from_s);
    }
    if (working_audio_s(audio) < self->next_look_s)
        return;
    self->next_look_s = working_audio_s(audio) + LOOK_EVERY_S;
    tone_canceller_review(self->canceller, dispatcher_surveys(self->suspects->dispatcher));
    search_at_crosstalk(self);
    if (!is_idle(self->suspects->dispatcher, working_audio_s(audio)))
        return;
    const settings *set = self->suspects->set;
    /* A tone may hide a signal so well that nothing knows where its tones are. */
    for (size_t side = 0; side < audio->count; side++)
        if (!working_audio_is_repeated(audio, side, LOOK_EVERY_S))
            search(self, side, (tone_range){settings_bottom_hz(set), settings_top_hz(set), false});
}
