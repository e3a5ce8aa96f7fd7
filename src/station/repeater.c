#include "station/repeater.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/nominal.h"
#include "code/signal.h"
#include "station/air_sender.h"
#include "sys/fault.h"
#include "sys/interrupt.h"

/* Longer than the gaps between the bunches in which a weak signal's characters are decided. */
static const double HANG_S = 3;
/* Input is taken in pieces of fixed length, so that how it arrives never changes the output. */
static const double PIECE_S = 0.02;

struct repeater {
    repeater_config config;
    air *output;
    rtty_receiver *receiver;
    air_sender sender;

    size_t piece_frames, frames_in_piece;
    double heard_s;     /* the input's clock */
    double sent_s;      /* the output's clock */
    double last_code_s; /* on the output's clock */
    bool hearing, sending;
    bool locked_out; /* from the time limit until the incoming signal stops */
    repeater_counts counts;
    rtty_error fault;
};

static bool can_send(const repeater *self)
{
    return self->sending && !has_fault(&self->fault) &&
           !(interrupted() && air_is_live(self->output));
}

static void send_step(repeater *self)
{
    if (self->sent_s - self->last_code_s > HANG_S)
        rtty_transmitter_end(self->sender.transmitter);

    rtty_error error;
    const uint64_t before = self->sender.samples_sent;
    const bool sent = air_sender_step(&self->sender, &self->sending, &error);
    self->sent_s += (double)(self->sender.samples_sent - before) / air_rate_hz(self->output);
    if (!sent && tx_control_timed_out(air_control(self->output))) {
        self->locked_out = self->hearing;
        self->counts.cut++;
        self->config.on_note(error.message);
    } else if (!sent) {
        self->fault = error;
    }
}

static void send_all(repeater *self)
{
    if (self->sending)
        rtty_transmitter_end(self->sender.transmitter);
    while (can_send(self))
        send_step(self);
}

static rtty_signal outgoing_signal(const repeater *self, const rtty_signal *heard)
{
    rtty_signal signal = nominal_signal(heard, &self->config.from);
    if (self->config.to.baud == 0)
        return signal;
    rtty_signal to = self->config.to;
    if (!signal_is_five_unit(&signal)) {
        to.code = signal.code;
        to.parity = signal.parity;
    }
    return to;
}

static bool open_sender(repeater *self, const rtty_signal *signal, rtty_error *error)
{
    air_sender_close(&self->sender);
    return air_sender_open(&self->sender, self->output, signal, &self->config.transmitter, error);
}

/* A station that follows closely on another shares its transmission, if its codes are as long. */
static void start_sending(repeater *self, const rtty_signal *heard)
{
    if (self->sending &&
        signal_bits(heard) != signal_bits(rtty_transmitter_signal(self->sender.transmitter)))
        send_all(self);
    if (self->sending) {
        rtty_transmitter_begin(self->sender.transmitter);
    } else if (!has_fault(&self->fault)) {
        const rtty_signal signal = outgoing_signal(self, heard);
        self->sending = open_sender(self, &signal, &self->fault);
    }
}

static void pass_code(repeater *self, unsigned code)
{
    while (can_send(self)) {
        if (rtty_transmitter_write_code(self->sender.transmitter, code)) {
            self->counts.passed++;
            return;
        }
        if (!self->config.input_can_wait) {
            if (self->counts.dropped++ == 0)
                self->config.on_note("the buffer is full, so characters are being lost: "
                                     "repeat at the incoming speed or faster");
            return;
        }
        self->last_code_s = self->sent_s;
        send_step(self);
    }
}

static void on_event(void *context, const rtty_event *event)
{
    repeater *self = context;
    /* A search may find Morse or SAME too, and those are never retransmitted. */
    if (signal_is_receive_only(event->signal))
        return;
    self->hearing = event->kind != RTTY_EVENT_END;
    if (!self->hearing) {
        self->locked_out = false;
        if (self->sending)
            rtty_transmitter_end(self->sender.transmitter);
    } else if (event->kind == RTTY_EVENT_CHARACTER && !self->locked_out) {
        start_sending(self, event->signal);
        self->last_code_s = self->sent_s;
        pass_code(self, event->code);
    }
}

/* A sound card must be kept fed, and input that can wait is held to the pace of the output. */
static bool output_is_behind(const repeater *self)
{
    const bool live = air_is_live(self->output);
    return (live && air_queued_s(self->output) < AIR_AHEAD_S) ||
           ((!live || self->config.input_can_wait) && self->sent_s < self->heard_s);
}

static void keep_up(repeater *self)
{
    while (can_send(self) && output_is_behind(self))
        send_step(self);
    const double rate_hz = air_rate_hz(self->output);
    const double gap_s = floor((self->heard_s - self->sent_s) * rate_hz) / rate_hz;
    if (gap_s <= 0 || self->sending || has_fault(&self->fault))
        return;
    if (air_is_live(self->output) || air_write_silence(self->output, gap_s, &self->fault))
        self->sent_s += gap_s;
}

repeater *repeater_create(const repeater_config *config, air *output, rtty_error *error)
{
    repeater *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->config = *config;
    self->config.receiver.on_event = on_event;
    self->config.receiver.context = self;
    self->config.transmitter.diddle = false;
    self->output = output;
    self->piece_frames = (size_t)ceil(PIECE_S * config->receiver.rate_hz);
    self->receiver = rtty_receiver_create(&config->from, &self->config.receiver, error);

    /*
     * A signal that cannot be sent is refused now if it is known, and not when the first one comes.
     */
    const rtty_signal *known = config->to.baud > 0 ? &config->to : &config->from;
    if (self->receiver && (known->mark_hz == 0 || open_sender(self, known, error)))
        return self;
    repeater_destroy(self);
    return NULL;
}

bool repeater_push(repeater *self, const float *frames, size_t frame_count, rtty_error *error)
{
    while (frame_count > 0 && !has_fault(&self->fault)) {
        const size_t count = min_size(frame_count, self->piece_frames - self->frames_in_piece);
        rtty_receiver_push(self->receiver, frames, count);
        frames += count * self->config.receiver.channels;
        frame_count -= count;
        self->frames_in_piece = (self->frames_in_piece + count) % self->piece_frames;
        if (self->frames_in_piece == 0) {
            self->heard_s += (double)self->piece_frames / self->config.receiver.rate_hz;
            keep_up(self);
        }
    }
    if (air_is_live(self->output))
        keep_up(self);
    return check_no_fault(&self->fault, error);
}

bool repeater_finish(repeater *self, rtty_error *error)
{
    rtty_receiver_finish(self->receiver);
    send_all(self);
    return check_no_fault(&self->fault, error);
}

const repeater_counts *repeater_counts_of(const repeater *self)
{
    return &self->counts;
}

void repeater_destroy(repeater *self)
{
    if (!self)
        return;
    rtty_receiver_destroy(self->receiver);
    air_sender_close(&self->sender);
    free(self);
}
