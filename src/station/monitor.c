#include "station/monitor.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "rx/modes.h"
#include "station/tuning.h"

/* A contest call is over in seconds: this leaves time to read the report and press a key. */
static const double REMEMBER_S = 12;
/* A signal is not reported until it has sent as many characters as the shortest call sign has. */
enum { MIN_MISSED = 3 };

typedef struct {
    rtty_signal signal;
    bool on_air;
    unsigned missed;
    double first_s, last_s; /* of the missed characters */
} monitored_station;

struct monitor {
    rtty_receiver *receiver;
    settings tuned;
    double audio_s;
    monitored_station stations[RTTY_MAX_STATIONS];
    pile_up callers;
};

static bool is_on_tune(const monitor *self, const rtty_signal *signal)
{
    const bool readable = mode_of(signal)->shows_polarity ||
                          mark_is_higher(signal) == mark_is_higher(&self->tuned.told);
    return readable && settings_within_afc(&self->tuned, signal, 0);
}

static void on_event(void *context, const rtty_event *event)
{
    monitor *self = context;
    monitored_station *heard = &self->stations[event->station];
    pile_up_take(&self->callers, event, &self->tuned.told);
    heard->signal = *event->signal;
    heard->on_air = event->kind != RTTY_EVENT_END;
    if (is_on_tune(self, event->signal) || (event->kind == RTTY_EVENT_START && !event->resumes)) {
        heard->missed = 0;
    } else if (event->kind == RTTY_EVENT_CHARACTER) {
        if (heard->missed++ == 0)
            heard->first_s = event->time_s;
        heard->last_s = event->time_s;
    }
}

monitor *monitor_create(const rtty_signal *tuned, const rtty_receiver_config *config,
                        const char *own_call, rtty_error *error)
{
    monitor *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->callers.own_call = own_call;
    rtty_signal anywhere = *tuned;
    anywhere.shift_hz = fabs(tuned->space_hz - tuned->mark_hz);
    anywhere.mark_hz = anywhere.space_hz = 0;
    rtty_receiver_config search = RTTY_RECEIVER_CONFIG_DEFAULTS;
    search.rate_hz = config->rate_hz;
    search.channels = config->channels;
    search.channel = config->channel;
    search.all = true;
    search.on_event = on_event;
    search.context = self;
    if (settings_take(&self->tuned, tuned, config, error))
        self->receiver = rtty_receiver_create(&anywhere, &search, error);
    if (self->receiver)
        return self;
    free(self);
    return NULL;
}

void monitor_retune(monitor *self, const rtty_signal *tuned)
{
    self->tuned.told = *tuned;
    for (monitored_station *each = self->stations; each < self->stations + RTTY_MAX_STATIONS;
         each++)
        if (is_on_tune(self, &each->signal))
            each->missed = 0;
}

void monitor_push(monitor *self, const float *frames, size_t frame_count)
{
    rtty_receiver_push(self->receiver, frames, frame_count);
    self->audio_s += (double)frame_count / self->tuned.config.rate_hz;
}

void monitor_pause(monitor *self)
{
    rtty_receiver_finish(self->receiver);
    rtty_receiver_reset(self->receiver, RTTY_RESET_KEEP_SENDERS);
    pile_up_close(&self->callers);
    /* The reset puts the receiver's clock back to 0, so the stored times are moved to match. */
    for (size_t i = 0; i < RTTY_MAX_STATIONS; i++) {
        self->stations[i].first_s -= self->audio_s;
        self->stations[i].last_s -= self->audio_s;
    }
    self->audio_s = 0;
}

const caller_list *monitor_callers(const monitor *self)
{
    return &self->callers.list;
}

bool monitor_report(const monitor *self, missed_signal *missed)
{
    double nearest_hz = INFINITY;
    for (size_t i = 0; i < RTTY_MAX_STATIONS; i++) {
        const monitored_station *each = &self->stations[i];
        if (each->on_air && is_on_tune(self, &each->signal))
            return false;
        const double off_hz = fabs(centre_hz_of(&each->signal) - centre_hz_of(&self->tuned.told));
        if (each->missed >= MIN_MISSED && self->audio_s < each->last_s + REMEMBER_S &&
            off_hz < nearest_hz) {
            nearest_hz = off_hz;
            *missed = (missed_signal){each->signal, self->audio_s - each->first_s};
        }
    }
    return isfinite(nearest_hz);
}

void monitor_destroy(monitor *self)
{
    if (self)
        rtty_receiver_destroy(self->receiver);
    free(self);
}
