#include "base/error.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "rx/modes.h"
#include "station/station_parts.h"
#include "sys/clock.h"

static const double LONGEST_FADE_S = 2; /* a signal that returns within this keeps its line */
/* Audio is kept for the length of a contest call, plus the time that the monitor remembers it. */
static const double HISTORY_S = 25;
enum { MAX_HISTORY_SAMPLES = 1 << 22 }; /* bounds the memory at a great rate or many channels */
/* A replay starts this early, since a receiver must hear mark before the first character. */
static const double REPLAY_LEAD_S = 0.5;
/* Old audio is copied at only this many times real time, so that the transmitter never waits. */
enum { CATCH_UP_SPEED = 25, PIECE_FRAMES = 4096 };

static void on_event(void *context, const rtty_event *event)
{
    station *self = context;
    if (self->config.on_event)
        self->config.on_event(self->config.context, event);
    self->snr_db = event->kind == RTTY_EVENT_END ? NAN : event->snr_db;
    self->bell_received |= event->bell;
    if (event->kind == RTTY_EVENT_START && !event->resumes)
        station_end_line(self, LOG_RECEIVED);
    if (event->kind == RTTY_EVENT_CHARACTER) {
        station_add_traffic(self, LOG_RECEIVED, event->text, event->confidence);
        if (self->state == STATION_RECEIVING)
            self->tuned.net_offset_hz = tuning_offset_hz(&self->tuned, event->signal);
    }
    /* A text telephone falls silent whenever its typist pauses. */
    const bool ended =
        event->kind == RTTY_EVENT_END && !mode_of(event->signal)->keying.drops_carrier;
    self->line_ends_s = ended ? monotonic_s() + LONGEST_FADE_S : INFINITY;
}

static void copy_history(station *self, size_t most_frames)
{
    const size_t channels = self->config.receiver.channels;
    const size_t count = min_size((size_t)(self->audio.end - self->copied) / channels, most_frames);
    rtty_receiver_push(self->receiver, history_at(&self->audio, self->copied), count);
    self->copied += (int64_t)(count * channels);
}

static void rewind_history(station *self, double seconds)
{
    const rtty_receiver_config *form = &self->config.receiver;
    const double kept = fmin((double)self->audio.depth, (double)self->audio.end) / form->channels;
    self->copied = self->audio.end - (int64_t)fmin(seconds * form->rate_hz, kept) * form->channels;
}

void listening_pause(station *self)
{
    if (!self->receiver)
        return;
    copy_history(self, SIZE_MAX);
    rtty_receiver_finish(self->receiver);
    rtty_receiver_reset(self->receiver, RTTY_RESET_KEEP_SENDERS);
}

void listening_pause_all(station *self)
{
    listening_pause(self);
    if (self->monitor)
        monitor_pause(self->monitor);
}

/* For a change that a running receiver cannot make. start_listening() then makes a new one. */
static void discard_receiver(station *self)
{
    listening_pause(self);
    rtty_receiver_destroy(self->receiver);
    self->receiver = NULL;
}

static bool start_listening(station *self, rtty_error *error)
{
    const rtty_signal signal = tuning_received(&self->tuned);
    if (!self->receiver)
        self->receiver = rtty_receiver_create(&signal, &self->config.receiver, error);
    if (self->receiver && self->config.monitors && !self->monitor)
        self->monitor =
            monitor_create(&signal, &self->config.receiver, self->config.who.call, error);
    return self->receiver && (self->monitor || !self->config.monitors);
}

bool station_hear(station *self, const float *frames, size_t frame_count, rtty_error *error)
{
    if (!self->config.full_duplex &&
        (self->state != STATION_RECEIVING || monotonic_s() < self->deaf_until_s))
        return true;
    if (!start_listening(self, error))
        return false;
    const size_t channels = self->config.receiver.channels;
    for (size_t done = 0; done < frame_count; done += PIECE_FRAMES) {
        const size_t count = min_size(frame_count - done, PIECE_FRAMES);
        copy_history(self, CATCH_UP_SPEED * count); /* before the append overwrites the oldest */
        history_append(&self->audio, frames + done * channels, count * channels);
        copy_history(self, count);
    }
    if (self->monitor)
        monitor_push(self->monitor, frames, frame_count);
    return true;
}

bool station_take_bell(station *self)
{
    const bool received = self->bell_received;
    self->bell_received = false;
    return received;
}

bool station_retune(station *self, const tuning *wanted)
{
    rtty_error *error = &self->message;
    const bool new_preset = wanted->preset != self->tuned.preset;
    if (self->state != STATION_RECEIVING &&
        (new_preset || wanted->transmit.reversed != self->tuned.transmit.reversed))
        return refuse(error, "the signal cannot change while it is on the air: receive first");
    const rtty_signal before = tuning_received(&self->tuned);
    const rtty_signal received = tuning_received(wanted);
    const rtty_signal sent = tuning_sent(wanted);
    if (!signal_check(&received, self->config.receiver.rate_hz, error) ||
        !signal_check(&sent, air_rate_hz(self->output), error) ||
        (new_preset && !sending_open(self, &sent, error)))
        return false;

    if (self->receiver && (new_preset || !same_tones(&received, &before))) {
        listening_pause(self);
        if (!rtty_receiver_retune(self->receiver, &received, NULL))
            discard_receiver(self);
    }
    if (new_preset) {
        monitor_destroy(self->monitor);
        self->monitor = NULL;
    } else if (self->monitor) {
        monitor_retune(self->monitor, &received);
    }
    self->tuned = *wanted;
    return true;
}

void station_next_preset(station *self)
{
    tuning wanted = self->tuned;
    do
        tuning_next_preset(&wanted);
    while (wanted.preset != self->tuned.preset && !station_retune(self, &wanted));
}

bool station_adjust_receiver(station *self, double squelch, double afc_hz)
{
    rtty_receiver_config *config = &self->config.receiver;
    const rtty_receiver_config before = *config;
    if (squelch == before.squelch && afc_hz == before.afc_hz)
        return true;
    listening_pause(self);
    if (self->receiver &&
        (afc_hz != before.afc_hz || !rtty_receiver_set_squelch(self->receiver, squelch, NULL)))
        discard_receiver(self);
    config->squelch = squelch;
    config->afc_hz = afc_hz;
    if (start_listening(self, &self->message))
        return true;
    *config = before;
    return false;
}

void station_next_squelch(station *self)
{
    const double level = self->config.receiver.squelch;
    station_adjust_receiver(self,
                            level < 1   ? 1
                            : level < 2 ? 2
                            : level < 4 ? 4
                                        : 0,
                            self->config.receiver.afc_hz);
}

bool station_is_missing(const station *self, missed_signal *missed)
{
    return self->monitor && monitor_report(self->monitor, missed);
}

const caller_list *station_callers(const station *self)
{
    static const caller_list nobody;
    return self->monitor ? monitor_callers(self->monitor) : &nobody;
}

void station_go_to_missed(station *self)
{
    missed_signal missed;
    if (!station_is_missing(self, &missed)) {
        refuse(&self->message, "no other signal has been heard lately: the arrow keys tune");
        return;
    }
    const rtty_signal present = tuning_received(&self->tuned);
    tuning wanted = self->tuned;
    wanted.receive.reversed ^= mark_is_higher(&missed.signal) != mark_is_higher(&present);
    tuning_move_receiver(&wanted, tuning_offset_hz(&wanted, &missed.signal));
    if (station_retune(self, &wanted))
        rewind_history(self, missed.ago_s + REPLAY_LEAD_S);
}

void listening_check_sideband(station *self)
{
    const radio_dial dial = dial_watch_known(&self->dial);
    const dial_sideband sideband = dial_sideband_of(&dial);
    if (sideband == self->sideband || self->state != STATION_RECEIVING)
        return;
    self->sideband = sideband;
    tuning wanted = self->tuned;
    wanted.receive.reversed = wanted.transmit.reversed =
        sideband == NO_SIDEBAND ? mark_is_higher(&self->config.signal) : sideband == UPPER_SIDEBAND;
    if (self->dial.follows)
        station_retune(self, &wanted);
    else if (sideband != NO_SIDEBAND && wanted.transmit.reversed != self->tuned.transmit.reversed)
        refuse(&self->message,
               "the radio is in %s, so our signal is upside down: add --follow-radio, or change "
               "the sideband",
               dial.mode);
}

bool listening_open(station *self, rtty_error *error)
{
    rtty_receiver_config *audio = &self->config.receiver;
    audio->on_event = on_event;
    audio->context = self;
    const size_t depth =
        min_size((size_t)(HISTORY_S * audio->rate_hz) * audio->channels, MAX_HISTORY_SAMPLES);
    return (history_init(&self->audio, depth, depth / HISTORY_THRIFTY_MOVES) ||
            out_of_memory(error)) &&
           start_listening(self, error);
}

void listening_close(station *self)
{
    discard_receiver(self);
    monitor_destroy(self->monitor);
    history_free(&self->audio);
}
