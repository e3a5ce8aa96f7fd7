#include "station/station.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "code/text.h"
#include "sys/clock.h"
#include "sys/interrupt.h"

static const double AHEAD_S = 0.25; /* of audio, kept ready for the sound card */
/* The last of our own signal is still on its way in through the sound card for this long. */
static const double RECOVERY_S = 0.3;
static const double LONGEST_FADE_S = 2; /* a signal that is back by then goes on with its line */
/* Audio is kept for the length of a contest call, plus the time that the monitor remembers it. */
static const double HISTORY_S = 25;
enum { MOST_HISTORY_SAMPLES = 1 << 22 }; /* bounds the memory at a great rate or many channels */
/* A replay starts this early, since a receiver must hear mark before the first character. */
static const double REPLAY_LEAD_S = 0.5;
/* Old audio is copied at only this many times real time, so that the transmitter never waits. */
enum { CATCH_UP_SPEED = 25, PIECE_FRAMES = 4096 };

static void pass_on(station *self, log_direction direction, const char *text, double confidence)
{
    self->last_traffic = direction;
    self->open_line = text[strlen(text) - 1] == '\n' ? LOG_NOTHING : direction;
    station_log_add(&self->log, direction, text);
    self->config.on_traffic(self->config.context, direction, text, confidence);
}

static void end_traffic_line(station *self, log_direction direction)
{
    if (self->open_line == direction)
        pass_on(self, direction, "\n", 1);
}

static void add_traffic(station *self, log_direction direction, const char *text, double confidence)
{
    if (*text == '\0' || (*text == '\n' && direction != self->last_traffic))
        return;
    end_traffic_line(self, direction == LOG_SENT ? LOG_RECEIVED : LOG_SENT);
    pass_on(self, direction, text, confidence);
}

static void on_event(void *context, const rtty_event *event)
{
    station *self = context;
    self->snr_db = event->kind == RTTY_EVENT_END ? NAN : event->snr_db;
    self->bell_received |= event->bell;
    if (event->kind == RTTY_EVENT_START && !event->resumes)
        end_traffic_line(self, LOG_RECEIVED);
    if (event->kind == RTTY_EVENT_CHARACTER) {
        add_traffic(self, LOG_RECEIVED, event->text, event->confidence);
        if (self->state == STATION_RECEIVING)
            self->tuned.net_offset_hz = tuning_offset_hz(&self->tuned, event->signal);
    }
    /* A text telephone falls silent whenever its typist pauses. */
    const bool ended = event->kind == RTTY_EVENT_END && event->signal->code != RTTY_CODE_TDD;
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

/* What the receiver has yet to print is printed first. station_hear() makes the next one. */
static void stop_listening(station *self)
{
    if (!self->receiver)
        return;
    copy_history(self, SIZE_MAX);
    rtty_receiver_finish(self->receiver);
    rtty_receiver_destroy(self->receiver);
    self->receiver = NULL;
}

static bool start_listening(station *self, rtty_error *error)
{
    const rtty_signal signal = tuning_received(&self->tuned);
    if (!self->receiver)
        self->receiver = rtty_receiver_create(&signal, &self->config.receiver, error);
    if (self->receiver && self->config.monitors && !self->monitor)
        self->monitor = monitor_create(&signal, &self->config.receiver, error);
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
        copy_history(self, CATCH_UP_SPEED * count); /* first, as the oldest is about to be lost */
        history_append(&self->audio, frames + done * channels, count * channels);
        copy_history(self, count);
    }
    if (self->monitor)
        monitor_push(self->monitor, frames, frame_count);
    return true;
}

static void flush_sent_line(station *self)
{
    add_traffic(self, LOG_SENT, self->sent_line, 1);
    memset(self->sent_line, 0, sizeof self->sent_line);
}

/* In full duplex sent text goes by the line, or the two directions would shred each other. */
static void show_sent(station *self, double now_s)
{
    uint32_t sent;
    while ((sent = outbox_next_sent(&self->typed, now_s)) != 0) {
        size_t length = strlen(self->sent_line);
        length += utf8_encode(sent, self->sent_line + length);
        if (!self->config.full_duplex || sent == '\n' ||
            length + UTF8_MAX_BYTES >= sizeof self->sent_line)
            flush_sent_line(self);
    }
}

static void back_to_receive(station *self)
{
    outbox_take_back(&self->typed);
    flush_sent_line(self);
    end_traffic_line(self, LOG_SENT);
    self->state = STATION_RECEIVING;
    self->deaf_until_s = monotonic_s() + RECOVERY_S;
}

static void send_a_moment(station *self)
{
    rtty_transmitter *transmitter = self->sender.transmitter;
    if (self->state == STATION_SENDING && !outbox_feed(&self->typed, transmitter)) {
        rtty_transmitter_end(transmitter);
        self->state = STATION_ENDING;
        if (self->unsent == UNSENT_IS_DROPPED)
            outbox_erase(&self->typed, ERASE_ALL);
    }
    bool more = false;
    const bool sent = air_sender_step(&self->sender, &more, &self->message);
    if (sent)
        outbox_note_pulled(&self->typed, transmitter, monotonic_s() + air_queued_s(self->output));
    if (sent && !more)
        show_sent(self, INFINITY);
    if (!more)
        back_to_receive(self);
    if (!sent && self->unsent == UNSENT_IS_DROPPED)
        outbox_erase(&self->typed, ERASE_ALL);
}

void station_run(station *self)
{
    if (monotonic_s() >= self->line_ends_s)
        end_traffic_line(self, LOG_RECEIVED);
    while (self->state != STATION_RECEIVING && air_queued_s(self->output) < AHEAD_S &&
           !interrupted())
        send_a_moment(self);
    show_sent(self, monotonic_s());
    station_log_flush(&self->log, &self->message);
}

/* Only while receiving. On false the old transmitter is kept. */
static bool open_sender(station *self, const rtty_signal *signal, rtty_error *error)
{
    air_sender old = self->sender;
    if (!air_sender_open(&self->sender, self->output, signal, &self->config.transmitter, error)) {
        self->sender = old;
        return false;
    }
    air_sender_close(&old);
    self->typed.bytes_handed = 0;
    return true;
}

static bool go_on_air(station *self)
{
    if (!self->config.full_duplex)
        stop_listening(self);
    const rtty_signal signal = tuning_sent(&self->tuned);
    return (same_tones(&signal, &self->sender.signal) ||
            open_sender(self, &signal, &self->message)) &&
           air_begin(self->output, &self->message);
}

bool station_transmit(station *self, unsent_rule unsent)
{
    if (self->state == STATION_RECEIVING && !go_on_air(self))
        return false;
    if (self->state != STATION_RECEIVING && unsent == UNSENT_WAITS)
        outbox_unmark_receive(&self->typed);
    rtty_transmitter_begin(self->sender.transmitter);
    self->state = STATION_SENDING;
    self->unsent = unsent;
    return true;
}

void station_receive(station *self)
{
    if (self->state == STATION_SENDING)
        outbox_mark_receive(&self->typed);
}

static bool cut_transmission(station *self, rtty_error *error)
{
    if (self->state == STATION_RECEIVING)
        return true;
    const bool unkeyed = air_sender_abort(&self->sender, error);
    back_to_receive(self);
    return unkeyed;
}

void station_abort(station *self)
{
    if (self->state == STATION_RECEIVING)
        return;
    cut_transmission(self, &self->message);
    outbox_erase(&self->typed, ERASE_ALL);
    pane_end_line(&self->typed.text);
}

void station_type(station *self, uint32_t character)
{
    outbox_type(&self->typed, character, &self->sender.signal, &self->message);
}

void station_macro(station *self, const char *macro)
{
    char text[MACRO_BYTES];
    if (!macro_expand(macro, &self->config.who, time(NULL), text, &self->message))
        return;
    text_decoder decoder = {0};
    const size_t length = strlen(text);
    for (size_t i = 0; i <= length; i++) {
        const text_characters next =
            i < length ? text_decode(&decoder, (uint8_t)text[i]) : text_decode_end(&decoder);
        for (const uint32_t *c = next.at; c < next.at + next.count; c++) {
            if (*c == MACRO_TRANSMIT)
                station_transmit(self, UNSENT_WAITS);
            else if (*c == MACRO_RECEIVE)
                outbox_mark_receive(&self->typed);
            else
                station_type(self, *c);
        }
    }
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
        (new_preset && !open_sender(self, &sent, error)))
        return false;

    if (new_preset || !same_tones(&received, &before))
        stop_listening(self);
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

void station_next_squelch(station *self)
{
    double *level = &self->config.receiver.squelch;
    *level = *level < 1 ? 1 : *level < 2 ? 2 : *level < 4 ? 4 : 0;
    stop_listening(self);
}

bool station_is_missing(const station *self, missed_signal *missed)
{
    return self->monitor && monitor_report(self->monitor, missed);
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

static bool assemble(station *self, rtty_error *error)
{
    const station_config *config = &self->config;
    const rtty_receiver_config *audio = &config->receiver;
    if (!signal_check(&config->signal, audio->rate_hz, error) ||
        !open_sender(self, &config->signal, error))
        return false;
    self->tuned = tuning_of(&self->sender.signal, config->netting);
    const size_t depth =
        min_size((size_t)(HISTORY_S * audio->rate_hz) * audio->channels, MOST_HISTORY_SAMPLES);
    return (history_init(&self->audio, depth, depth / HISTORY_THRIFTY_MOVES) ||
            out_of_memory(error)) &&
           start_listening(self, error) &&
           (!config->log_path || station_log_open(&self->log, config->log_path, error));
}

station *station_create(const station_config *config, air *output, rtty_error *error)
{
    station *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->config = *config;
    self->output = output;
    self->snr_db = NAN;
    self->typed.columns = config->signal.code == RTTY_CODE_BYTES ? 0 : config->transmitter.columns;
    self->config.transmitter.columns = 0; /* lines are broken as they are typed */
    self->config.receiver.on_event = on_event;
    self->config.receiver.context = self;
    if (assemble(self, error))
        return self;
    station_close(self, NULL);
    return NULL;
}

bool station_close(station *self, rtty_error *error)
{
    if (!self)
        return true;
    const bool unkeyed = cut_transmission(self, error);
    stop_listening(self);
    end_traffic_line(self, LOG_RECEIVED);
    const bool logged = station_log_close(&self->log, unkeyed ? error : NULL);
    air_sender_close(&self->sender);
    monitor_destroy(self->monitor);
    history_free(&self->audio);
    free(self);
    return unkeyed && logged;
}
