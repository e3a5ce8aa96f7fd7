#include "measure/analyser.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "code/signal.h"
#include "rx/modes.h"
#include "rx/receiver.h"

struct analyser {
    findings found;
    size_t channels;
    front_end *front;
    rtty_receiver *receiver;
    roll_cursor cursors[RTTY_MAX_STATIONS];
    stretches heard;
    stretch_observer observer;
    int64_t followed;
    double clipped_s;
};

static void on_event(void *context, const rtty_event *event)
{
    analyser *self = context;
    roll_cursor *cursor = &self->cursors[event->station];
    stretches_take_event(&self->heard, event);
    if (event->kind == RTTY_EVENT_CHARACTER && !signal_is_morse(event->signal))
        roll_take(&self->found.roll, cursor, event, self->found.audio);
    else
        roll_end_over(cursor);
}

/* Once the list is full, a longer stretch displaces the briefest. */
static void keep_morse(findings *found, const stretch *ended)
{
    stretch *list = found->morse_stretches;
    if (found->morse_count < MAX_MORSE_STRETCHES) {
        list[found->morse_count++] = *ended;
        return;
    }
    stretch *briefest = list;
    for (stretch *each = list; each < list + found->morse_count; each++)
        briefest = stretch_length_s(each) < stretch_length_s(briefest) ? each : briefest;
    if (stretch_length_s(ended) > stretch_length_s(briefest))
        *briefest = *ended;
    found->roll.displaced++;
}

static void on_stretch(void *context, const stretch *ended)
{
    analyser *self = context;
    if (ended->wpm > 0)
        keep_morse(&self->found, ended);
    if (self->observer.on_stretch)
        self->observer.on_stretch(self->observer.context, ended);
}

void analyser_observe(analyser *self, stretch_observer observer)
{
    self->observer = observer;
}

static bool open_receiver(analyser *self, const rtty_receiver_config *config, analyser_scope scope,
                          double top_hz, rtty_error *error)
{
    const rtty_signal anything = {.size = sizeof anything, .code = RTTY_CODE_ANY};
    settings set;
    if (!settings_take(&set, &anything, config, error))
        return false;
    set.config.all = scope == EVERY_SIGNAL;
    set.least_top_hz = top_hz;
    set.omits_usual_modes = scope == ONE_UNUSUAL_SIGNAL;
    settings_resolve(&set);
    return (self->receiver = receiver_create_from(&set)) || out_of_memory(error);
}

/* The wanted signal is compared with what is found. It can widen the search, but not narrow it. */
static bool set_up(analyser *self, const rtty_signal *wanted, const rtty_receiver_config *form,
                   analyser_scope scope, rtty_error *error)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = form->rate_hz;
    config.channels = form->channels;
    config.channel = form->channel;
    config.all = true;
    config.on_event = on_event;
    config.context = self;
    settings set;
    if (!settings_take(&set, wanted, &config, error))
        return false;
    findings *found = &self->found;
    found->wanted = set.told;
    self->heard.observer = (stretch_observer){on_stretch, self};
    found->top_hz = fmin(settings_top_hz(&set), config.rate_hz / 2);
    self->channels = config.channels;
    /* The meters show the audio as it came, with its static and its levels. */
    const front_end_plan plan = {
        .top_hz = settings_top_hz(&set), .replay_s = REPLAY_S, .flat = true};
    self->front = front_end_create(&config, &plan);
    if (!self->front)
        return out_of_memory(error);
    found->audio = front_end_audio(self->front);
    if (!panorama_init(&found->spectra, found->audio->rate_hz))
        return out_of_memory(error);
    return open_receiver(self, &config, scope, settings_top_hz(&set), error);
}

analyser *analyser_create(const rtty_signal *wanted, const rtty_receiver_config *config,
                          analyser_scope scope, rtty_error *error)
{
    analyser *self = calloc(1, sizeof *self);
    if (!self)
        out_of_memory(error);
    else if (set_up(self, wanted, config, scope, error))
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
    panorama_follow(&found->spectra, found->audio);
    self->followed = found->audio->side->end;
}

static void note_latest_morse(analyser *self)
{
    findings *found = &self->found;
    const stretch *open = stretches_latest_morse(&self->heard);
    found->morse = open                 ? *open
                   : found->morse_count ? found->morse_stretches[found->morse_count - 1]
                                        : (stretch){0};
}

void analyser_push(analyser *self, const float *frames, size_t frame_count)
{
    while (frame_count > 0) {
        const size_t taken = front_end_push(self->front, frames, frame_count);
        follow_audio(self);
        rtty_receiver_push(self->receiver, frames, taken);
        frames += taken * self->channels;
        frame_count -= taken;
    }
    note_latest_morse(self);
}

void analyser_finish(analyser *self)
{
    rtty_receiver_finish(self->receiver);
    stretches_finish(&self->heard);
    qsort(self->found.morse_stretches, self->found.morse_count, sizeof(stretch), stretches_by_time);
    note_latest_morse(self);
}

const findings *analyser_findings(const analyser *self)
{
    return &self->found;
}

void analyser_destroy(analyser *self)
{
    if (!self)
        return;
    rtty_receiver_destroy(self->receiver);
    panorama_free(&self->found.spectra);
    front_end_destroy(self->front);
    free(self);
}
