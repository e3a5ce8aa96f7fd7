#include "measure/analyser.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "rtty/morse.h"
#include "rx/common/settings.h"

/*
 * The listener follows only a little way, since a neighbour may be as near as a Type 20 channel.
 * At the end of its reach it would misread the tones, so it is believed only well within that.
 */
#define LISTENER_AFC_HZ 30.0
#define LISTENER_TRUST_HZ 20.0
/* Keying this near to a teleprinter's tone, in pitch and in time, is that teleprinter's. */
#define SAME_KEYING_HZ 60.0
#define SAME_KEYING_S 2.0

enum { SEARCHER, LISTENER, RECEIVERS };

typedef struct {
    analyser *owner;
    rtty_receiver *receiver;
    roll_cursor cursors[RTTY_MAX_STATIONS];
} copy;

struct analyser {
    findings found;
    settings set;
    front_end *front;
    copy copies[RECEIVERS];
    rtty_tape *tape;
    morse_meter *morse;
    int64_t followed;
    double clipped_s;
};

/* Both receivers may copy one signal. The first to be heard on it speaks for it. */
static bool other_copy_has(const copy *self, const rtty_signal *signal)
{
    const copy *other = &self->owner->copies[self == self->owner->copies];
    const double same_hz = fabs(signal->space_hz - signal->mark_hz) / 3;
    for (const roll_cursor *cursor = other->cursors; cursor < other->cursors + RTTY_MAX_STATIONS;
         cursor++)
        if (cursor->entry && tones_within(&cursor->entry->latest, signal, same_hz))
            return true;
    return false;
}

static void on_event(void *context, const rtty_event *event)
{
    copy *self = context;
    findings *found = &self->owner->found;
    roll_cursor *cursor = &self->cursors[event->station];
    const bool trusted = self == &self->owner->copies[SEARCHER] ||
                         tones_within(event->signal, &found->wanted, LISTENER_TRUST_HZ);
    if (event->kind != RTTY_EVENT_CHARACTER || !trusted)
        roll_end_over(cursor);
    else if (cursor->entry || !other_copy_has(self, event->signal))
        roll_take(&found->roll, cursor, event, found->audio);
}

static bool open_receiver(analyser *self, int which, const rtty_signal *told, rtty_error *error)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = self->set.config.rate_hz;
    config.channels = self->set.config.channels;
    config.channel = self->set.config.channel;
    config.all = which == SEARCHER;
    config.afc_hz = which == SEARCHER ? config.afc_hz : LISTENER_AFC_HZ;
    config.on_event = on_event;
    config.context = &self->copies[which];
    self->copies[which].owner = self;
    self->copies[which].receiver = rtty_receiver_create(told, &config, error);
    return self->copies[which].receiver;
}

static void on_key(void *context, int64_t time_ns, bool down)
{
    analyser *self = context;
    morse_meter_key(self->morse, time_ns, down, rtty_tape_pitch_hz(self->tape));
}

/* It is given the working audio, whose low rate saves most of its time. */
static bool open_tape(analyser *self, rtty_error *error)
{
    rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
    config.rate_hz = self->found.audio->rate_hz;
    config.channels = (unsigned)self->found.audio->count;
    config.on_key = on_key;
    config.context = self;
    if (!(self->morse = morse_meter_create()))
        return out_of_memory(error);
    return (self->tape = rtty_tape_create(&config, error)) != NULL;
}

static bool set_up(analyser *self, const rtty_signal *wanted, rtty_receiver_config config,
                   rtty_error *error)
{
    /* So that the front end keeps the whole passband, and leaves its static in. */
    config.all = true;
    config.demod = RTTY_DEMOD_CLASSIC;
    config.on_event = on_event;
    if (!settings_take(&self->set, wanted, &config, error))
        return false;
    findings *found = &self->found;
    found->wanted = self->set.told;
    found->top_hz = fmin(settings_top_hz(&self->set), config.rate_hz / 2);
    self->front = front_end_create(&self->set);
    if (!self->front)
        return out_of_memory(error);
    found->audio = front_end_audio(self->front);
    if (!panorama_init(&found->spectra, found->audio->rate_hz))
        return out_of_memory(error);
    const rtty_signal anything = RTTY_SIGNAL_DEFAULTS;
    rtty_signal expected = found->wanted;
    expected.stop_units = 0; /* to be measured */
    return open_tape(self, error) && open_receiver(self, SEARCHER, &anything, error) &&
           (settings_search(&self->set) || open_receiver(self, LISTENER, &expected, error));
}

analyser *analyser_create(const rtty_signal *wanted, const rtty_receiver_config *config,
                          rtty_error *error)
{
    analyser *self = calloc(1, sizeof *self);
    if (!self)
        out_of_memory(error);
    else if (set_up(self, wanted, *config, error))
        return self;
    analyser_destroy(self);
    return NULL;
}

static void meter_block(analyser *self)
{
    findings *found = &self->found;
    const working_audio *audio = found->audio;
    const double block_s = (double)audio->block / audio->rate_hz;
    float peak = 0;
    for (size_t side = 0; side < audio->count; side++)
        for (int64_t sample = self->followed; sample < audio->side->end; sample++)
            peak = fmaxf(peak, fabsf(*history_at(&audio->side[side], sample)));
    const double clipped_s = found->whole.clipped_fraction * found->audio_s;
    audio_level_follow(&found->recent, (audio_level){peak, (clipped_s - self->clipped_s) / block_s},
                       block_s);
    self->clipped_s = clipped_s;
}

static void tape_block(analyser *self)
{
    const working_audio *audio = self->found.audio;
    for (int64_t sample = self->followed; sample < audio->side->end; sample++) {
        float frame[MAX_CHANNELS];
        for (size_t side = 0; side < audio->count; side++)
            frame[side] = *history_at(&audio->side[side], sample);
        rtty_tape_push(self->tape, frame, 1);
    }
}

static void follow_audio(analyser *self)
{
    findings *found = &self->found;
    rtty_report report = {0};
    front_end_report(self->front, &report);
    found->audio_s = report.audio_s;
    found->whole = (audio_level){report.peak, report.clipped_fraction};
    if (found->audio->side->end == self->followed)
        return;
    meter_block(self);
    tape_block(self);
    panorama_follow(&found->spectra, found->audio);
    self->followed = found->audio->side->end;
}

static bool explains(const heard_signal *heard, const morse_reading *keying)
{
    const double off_hz = fmin(fabs(heard->mean.mark_hz - keying->pitch_hz),
                               fabs(heard->mean.space_hz - keying->pitch_hz));
    for (const time_span *span = heard->spans; span < heard->spans + heard->span_count; span++)
        if (keying->to_s > span->from_s && keying->to_s < span->to_s + SAME_KEYING_S)
            return off_hz < SAME_KEYING_HZ;
    return false;
}

/* One tone of a teleprinter can pass for Morse by its timing, above all when it is hand typed. */
static void judge_morse(analyser *self)
{
    findings *found = &self->found;
    found->morse = morse_meter_proven(self->morse);
    for (size_t i = 0; i < found->roll.count; i++)
        if (explains(&found->roll.signals[i], &found->morse))
            found->morse = (morse_reading){0};
}

void analyser_push(analyser *self, const float *frames, size_t frame_count)
{
    while (frame_count > 0) {
        const size_t taken = front_end_push(self->front, frames, frame_count);
        follow_audio(self);
        for (int which = 0; which < RECEIVERS && self->copies[which].receiver; which++)
            rtty_receiver_push(self->copies[which].receiver, frames, taken);
        frames += taken * self->set.config.channels;
        frame_count -= taken;
    }
    judge_morse(self);
}

void analyser_finish(analyser *self)
{
    for (int which = 0; which < RECEIVERS && self->copies[which].receiver; which++)
        rtty_receiver_finish(self->copies[which].receiver);
    rtty_tape_finish(self->tape);
    judge_morse(self);
}

const findings *analyser_findings(const analyser *self)
{
    return &self->found;
}

void analyser_destroy(analyser *self)
{
    if (!self)
        return;
    for (int which = 0; which < RECEIVERS; which++)
        rtty_receiver_destroy(self->copies[which].receiver);
    rtty_tape_destroy(self->tape);
    morse_meter_destroy(self->morse);
    panorama_free(&self->found.spectra);
    front_end_destroy(self->front);
    free(self);
}
