#include "ui/term/station.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "code/text.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "ui/transcript.h"

static const double READ_WAIT_S = 0.02;
static const double AHEAD_S = 0.25; /* of audio, kept ready for the sound card */
/* The last of our own signal is still on its way in through the sound card for this long. */
static const double RECOVERY_S = 0.3;
static const double LONGEST_FADE_S = 2; /* a signal that is back by then goes on with its line */

/* The first stands for the signal that the options gave, if that is none of the others. */
static const char *const presets[] = {"custom", "wide", "ham", "ham75", "weather", "tdd"};

static void add_traffic(station *self, log_direction direction, const char *text, text_style style)
{
    if (*text == '\0' || (*text == '\n' && direction != self->last_traffic))
        return;
    if (direction != self->last_traffic)
        pane_end_line(&self->traffic);
    self->last_traffic = direction;
    pane_add_utf8(&self->traffic, text, style);
    station_log_add(&self->log, direction, text, &self->message);
}

static void end_traffic_line(station *self, log_direction direction)
{
    if (pane_column(&self->traffic) > 0)
        add_traffic(self, direction, "\n", STYLE_PLAIN);
}

static void on_event(void *context, const rtty_event *event)
{
    station *self = context;
    self->snr_db = event->kind == RTTY_EVENT_END ? NAN : event->snr_db;
    self->bell_received |= event->bell;
    if (event->kind == RTTY_EVENT_START && !event->resumes)
        end_traffic_line(self, LOG_RECEIVED);
    if (event->kind == RTTY_EVENT_CHARACTER)
        add_traffic(self, LOG_RECEIVED, event->text,
                    event->confidence < DOUBTFUL_CONFIDENCE ? STYLE_DOUBTFUL : STYLE_PLAIN);
    /* A text telephone falls silent whenever its typist pauses. */
    const bool ended = event->kind == RTTY_EVENT_END && event->signal->code != RTTY_CODE_TDD;
    self->line_ends_s = ended ? monotonic_s() + LONGEST_FADE_S : INFINITY;
}

/* What the receiver still holds is printed first. station_run() makes the next one. */
static void stop_listening(station *self)
{
    if (self->receiver)
        rtty_receiver_finish(self->receiver);
    rtty_receiver_destroy(self->receiver);
    self->receiver = NULL;
}

static bool start_listening(station *self, rtty_error *error)
{
    const bool may_listen = self->config.full_duplex || (self->state == STATION_RECEIVING &&
                                                         monotonic_s() >= self->deaf_until_s);
    if (self->receiver || !may_listen)
        return true;
    self->receiver = rtty_receiver_create(station_signal(self), &self->config.receiver, error);
    return self->receiver != NULL;
}

static bool hear(station *self, rtty_error *error)
{
    audio_block block;
    audio_status status;
    double wait_s = READ_WAIT_S;
    while ((status = audio_source_read(self->input, wait_s, &block, error)) == AUDIO_MORE &&
           block.count > 0) {
        strip_push(self->strip, block.frames, block.count);
        if (self->receiver)
            rtty_receiver_push(self->receiver, block.frames, block.count);
        wait_s = 0;
    }
    if (monotonic_s() >= self->line_ends_s)
        end_traffic_line(self, LOG_RECEIVED);
    return status != AUDIO_FAILED && start_listening(self, error);
}

static void flush_sent_line(station *self)
{
    add_traffic(self, LOG_SENT, self->sent_line, STYLE_SENT);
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

static void speak(station *self)
{
    rtty_transmitter *transmitter = self->sender.transmitter;
    while (self->state != STATION_RECEIVING && air_queued_s(self->output) < AHEAD_S &&
           !interrupted()) {
        if (self->state == STATION_SENDING && !outbox_feed(&self->typed, transmitter)) {
            rtty_transmitter_end(transmitter);
            self->state = STATION_ENDING;
        }
        bool more = false;
        const bool sent = air_sender_step(&self->sender, &more, &self->message);
        if (sent)
            outbox_note_pulled(&self->typed, transmitter,
                               monotonic_s() + air_queued_s(self->output));
        if (sent && !more)
            show_sent(self, INFINITY);
        if (!more)
            back_to_receive(self);
    }
    show_sent(self, monotonic_s());
}

bool station_run(station *self, rtty_error *error)
{
    if (!hear(self, error))
        return false;
    speak(self);
    return true;
}

void station_transmit(station *self)
{
    if (self->state != STATION_RECEIVING)
        outbox_unmark_receive(&self->typed);
    else if (!air_begin(self->output, &self->message))
        return;
    if (!self->config.full_duplex)
        stop_listening(self);
    rtty_transmitter_begin(self->sender.transmitter);
    self->state = STATION_SENDING;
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
    outbox_type(&self->typed, character, station_signal(self), &self->message);
}

void station_macro(station *self, size_t index)
{
    char text[MACRO_BYTES];
    const char *macro = self->config.macros[index];
    if (!macro || !*macro) {
        refuse(&self->message, "F%zu has no macro: give it one with --f%zu", index + 1, index + 1);
        return;
    }
    if (!macro_expand(macro, &self->config.who, time(NULL), text, &self->message))
        return;
    text_decoder decoder = {0};
    const size_t length = strlen(text);
    for (size_t i = 0; i <= length; i++) {
        const text_characters next =
            i < length ? text_decode(&decoder, (uint8_t)text[i]) : text_decode_end(&decoder);
        for (const uint32_t *c = next.at; c < next.at + next.count; c++) {
            if (*c == MACRO_TRANSMIT)
                station_transmit(self);
            else if (*c == MACRO_RECEIVE)
                outbox_mark_receive(&self->typed);
            else
                station_type(self, *c);
        }
    }
}

const rtty_signal *station_signal(const station *self)
{
    return &self->sender.signal;
}

bool station_take_bell(station *self)
{
    const bool received = self->bell_received;
    self->bell_received = false;
    return received;
}

const char *station_preset_name(const station *self)
{
    return presets[self->preset];
}

static rtty_signal exchange_tones_if(bool wanted, rtty_signal signal)
{
    const double mark_hz = signal.mark_hz;
    if (wanted) {
        signal.mark_hz = signal.space_hz;
        signal.space_hz = mark_hz;
    }
    return signal;
}

static rtty_signal preset_signal(const station *self, size_t preset)
{
    rtty_signal signal = self->first_signal;
    if (preset > 0)
        rtty_signal_preset(&signal, presets[preset], NULL);
    if (signal.mark_hz == 0) {
        signal.mark_hz = self->first_signal.mark_hz;
        signal_derive_tones(&signal);
    }
    return signal;
}

/* The first preset whose tones and speed are those of the options; 0 if there is none. */
static size_t first_preset(const station *self)
{
    const rtty_signal *first = &self->first_signal;
    for (size_t i = 1; i < COUNT_OF(presets); i++) {
        const rtty_signal preset = preset_signal(self, i);
        if (preset.mark_hz == first->mark_hz && preset.space_hz == first->space_hz &&
            preset.baud == first->baud && preset.code == first->code)
            return i;
    }
    return 0;
}

/* Sets both directions to `signal`, or leaves all as it was. */
static bool retune(station *self, const rtty_signal *signal, rtty_error *error)
{
    if (self->state != STATION_RECEIVING)
        return refuse(error, "the signal cannot change while it is on the air: receive first");
    air_sender old = self->sender;
    if (!signal_check(signal, self->config.receiver.rate_hz, error) ||
        !air_sender_open(&self->sender, self->output, signal, &self->config.transmitter, error)) {
        self->sender = old;
        return false;
    }
    air_sender_close(&old);
    self->typed.bytes_handed = 0;
    stop_listening(self);
    return true;
}

void station_reverse(station *self)
{
    const rtty_signal signal = exchange_tones_if(true, *station_signal(self));
    if (retune(self, &signal, &self->message))
        self->config.reversed = !self->config.reversed;
}

void station_next_preset(station *self)
{
    const size_t first = first_preset(self);
    for (size_t step = 1; step < COUNT_OF(presets); step++) {
        const size_t next = (self->preset + step) % COUNT_OF(presets);
        if (next == 0 && first != 0)
            continue;
        const rtty_signal signal =
            exchange_tones_if(self->config.reversed, preset_signal(self, next == first ? 0 : next));
        if (retune(self, &signal, &self->message)) {
            self->preset = next;
            return;
        }
    }
}

void station_next_squelch(station *self)
{
    double *level = &self->config.receiver.squelch;
    *level = *level < 1 ? 1 : *level < 2 ? 2 : *level < 4 ? 4 : 0;
    stop_listening(self);
}

static void list_macros(station *self)
{
    for (size_t i = 0; i < MACRO_KEYS; i++) {
        if (self->config.macros[i] && *self->config.macros[i]) {
            char key[8];
            snprintf(key, sizeof key, "F%-2zu ", i + 1);
            pane_add_utf8(&self->traffic, key, STYLE_NOTE);
            pane_add_utf8(&self->traffic, self->config.macros[i], STYLE_NOTE);
            pane_end_line(&self->traffic);
        }
    }
}

station *station_create(const station_config *config, audio_source *input, air *output,
                        rtty_error *error)
{
    station *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->config = *config;
    self->input = input;
    self->output = output;
    self->snr_db = NAN;
    self->typed.columns = config->signal.code == RTTY_CODE_BYTES ? 0 : config->transmitter.columns;
    self->config.transmitter.columns = 0; /* lines are broken as they are typed */
    rtty_receiver_config *receiver = &self->config.receiver;
    receiver->on_event = on_event;
    receiver->context = self;
    self->strip = strip_create(receiver->rate_hz, receiver->channels, receiver->channel);

    if (!(self->strip || out_of_memory(error)) || !retune(self, &config->signal, error) ||
        !start_listening(self, error) ||
        (config->log_path && !station_log_open(&self->log, config->log_path, error))) {
        station_close(self, NULL);
        return NULL;
    }
    self->first_signal = exchange_tones_if(config->reversed, *station_signal(self));
    self->preset = first_preset(self);
    list_macros(self);
    return self;
}

bool station_close(station *self, rtty_error *error)
{
    if (!self)
        return true;
    const bool unkeyed = cut_transmission(self, error);
    stop_listening(self);
    const bool logged = station_log_close(&self->log, unkeyed ? error : NULL);
    air_sender_close(&self->sender);
    strip_destroy(self->strip);
    free(self);
    return unkeyed && logged;
}
