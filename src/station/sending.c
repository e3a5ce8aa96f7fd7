#include <string.h>

#include "base/error.h"
#include "code/text.h"
#include "rig/guard.h"
#include "station/station_parts.h"
#include "sys/clock.h"
#include "sys/interrupt.h"

/* The last of our own signal is still on its way in through the sound card for this long. */
static const double RECOVERY_S = 0.3;
/*
 * After a stall, requests stay stale for this long. A client that was waiting for one answer makes
 * the rest of its calls within that time.
 */
static const double STALE_FOR_S = 0.5;

static void flush_sent_line(station *self)
{
    station_add_traffic(self, LOG_SENT, self->sent_line, 1);
    memset(self->sent_line, 0, sizeof self->sent_line);
}

/*
 * In full duplex, sent text is shown a line at a time, so that it does not mix with received text.
 */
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

static void back_to_receive(station *self, bool was_cut)
{
    outbox_take_back(&self->typed);
    flush_sent_line(self);
    station_end_line(self, LOG_SENT);
    self->state = STATION_RECEIVING;
    self->sends_carrier = false;
    self->was_cut = was_cut;
    self->deaf_until_s = monotonic_s() + RECOVERY_S;
}

bool sending_cut(station *self, rtty_error *error)
{
    if (self->state == STATION_RECEIVING)
        return true;
    const bool unkeyed = air_sender_abort(&self->sender, error);
    back_to_receive(self, true);
    return unkeyed;
}

static void send_a_moment(station *self)
{
    rtty_transmitter *transmitter = self->sender.transmitter;
    if (self->state == STATION_SENDING && !self->sends_carrier &&
        !outbox_feed(&self->typed, transmitter)) {
        rtty_transmitter_end(transmitter);
        self->state = STATION_ENDING;
    }
    bool more = false;
    const bool sent = air_sender_step(&self->sender, &more, &self->message);
    if (sent)
        outbox_note_pulled(&self->typed, transmitter, monotonic_s() + air_queued_s(self->output));
    if (sent && !more)
        show_sent(self, INFINITY);
    if (!more)
        back_to_receive(self, !sent);
}

void sending_run(station *self)
{
    /*
     * With VOX no guard ends a stalled transmission, and its remaining audio would key the radio
     * again.
     */
    if (self->state != STATION_RECEIVING && monotonic_s() - self->fed_s >= GUARD_WATCHDOG_S) {
        failure(&self->message,
                "the transmission was ended as the program stood still: send again");
        sending_cut(self, &self->message);
    }
    while (self->state != STATION_RECEIVING && air_queued_s(self->output) < AIR_AHEAD_S &&
           !interrupted())
        send_a_moment(self);
    self->fed_s = monotonic_s();
    show_sent(self, self->fed_s);
}

bool sending_open(station *self, const rtty_signal *signal, rtty_error *error)
{
    air_sender old = self->sender;
    const station_config *config = &self->config;
    if (!air_sender_open(&self->sender, self->output, signal, &config->transmitter, error) ||
        !air_sender_identify(&self->sender, config->cw_id, config->transmitter.level_db, error)) {
        air_sender_close(&self->sender);
        self->sender = old;
        return false;
    }
    air_sender_close(&old);
    self->typed.bytes_handed = 0;
    return true;
}

bool station_requests_are_stale(const station *self)
{
    const double now_s = monotonic_s();
    return now_s - self->caught_up_s >= STALE_AFTER_S || now_s < self->stale_until_s;
}

void station_note_caught_up(station *self)
{
    const double now_s = monotonic_s();
    if (now_s - self->caught_up_s >= STALE_AFTER_S)
        self->stale_until_s = now_s + STALE_FOR_S;
    self->caught_up_s = now_s;
}

static bool go_on_air(station *self)
{
    listening_check_sideband(self);
    if (!self->config.full_duplex)
        listening_pause_all(self);
    const rtty_signal signal = tuning_sent(&self->tuned);
    const bool keyed = (same_tones(&signal, &self->sender.signal) ||
                        sending_open(self, &signal, &self->message)) &&
                       air_begin(self->output, &self->message);
    self->fed_s = monotonic_s();
    return keyed;
}

bool station_key(station *self)
{
    if (station_requests_are_stale(self))
        return failure(&self->message, "a request to transmit came while the program stood still, "
                                       "and was not obeyed: send again");
    if (self->sends_carrier && !sending_cut(self, &self->message))
        return false;
    if (self->state == STATION_RECEIVING && !go_on_air(self))
        return false;
    rtty_transmitter_begin(self->sender.transmitter);
    self->state = STATION_SENDING;
    return true;
}

bool station_transmit(station *self)
{
    const bool was_on_air = self->state != STATION_RECEIVING;
    const bool keyed = station_key(self);
    if (keyed && was_on_air)
        outbox_unmark_receive(&self->typed);
    return keyed;
}

bool station_send_carrier(station *self)
{
    if (self->state != STATION_RECEIVING)
        return self->sends_carrier ||
               refuse(&self->message, "a carrier cannot be sent in mid-text: receive first");
    self->sends_carrier = station_key(self);
    if (self->sends_carrier)
        rtty_transmitter_test(self->sender.transmitter, RTTY_TEST_MARK, INFINITY);
    return self->sends_carrier;
}

void station_receive(station *self)
{
    if (self->sends_carrier)
        sending_cut(self, &self->message);
    else if (self->state == STATION_SENDING)
        outbox_mark_receive(&self->typed);
}

void station_abort(station *self)
{
    if (self->state == STATION_RECEIVING)
        return;
    sending_cut(self, &self->message);
    outbox_erase(&self->typed, ERASE_ALL);
    pane_end_line(&self->typed.text);
}

void station_erase_waiting(station *self)
{
    const bool was_to_end = self->state == STATION_SENDING && outbox_will_receive(&self->typed);
    outbox_erase(&self->typed, ERASE_ALL);
    if (was_to_end)
        outbox_mark_receive(&self->typed);
}

void station_type(station *self, uint32_t character)
{
    outbox_type(&self->typed, character, &self->sender.signal, &self->message);
}

void station_type_text(station *self, const char *bytes, size_t count)
{
    text_decoder decoder = {0};
    for (size_t i = 0; i <= count; i++) {
        const text_characters next =
            i < count ? text_decode(&decoder, (uint8_t)bytes[i]) : text_decode_end(&decoder);
        for (size_t n = 0; n < next.count; n++)
            station_type(self, next.at[n]);
    }
}

bool station_macro(station *self, const char *macro)
{
    static const char actions[] = {MACRO_TRANSMIT, MACRO_RECEIVE, MACRO_LOG, '\0'};
    char text[MACRO_BYTES];
    if (!macro_expand(macro, &self->config.who, time(NULL), text, &self->message))
        return false;
    for (const char *rest = text; *rest;) {
        const size_t length = strcspn(rest, actions);
        if (length > 0)
            station_type_text(self, rest, length);
        else if (*rest == MACRO_TRANSMIT)
            station_transmit(self);
        else if (*rest == MACRO_RECEIVE)
            outbox_mark_receive(&self->typed);
        rest += length > 0 ? length : 1;
    }
    return strchr(text, MACRO_LOG) != NULL;
}
