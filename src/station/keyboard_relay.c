#include "station/keyboard_relay.h"

#include "base/error.h"
#include "sys/clock.h"
#include "sys/interrupt.h"

static const double POLL_S = 0.02;
enum { MAX_QUEUED_CODES = 64 }; /* the rest wait in the port */

typedef struct {
    keyboard_relay wiring;
    bool on_air, ending;
    double typed_s;
} relay_state;

/* What was typed while the program stood still must not key the radio now. */
static void discard_stale_codes(const keyboard_relay *relay)
{
    bool any = false;
    for (unsigned code; keyboard_line_read(relay->keyboard, &code);)
        any = true;
    rtty_error note;
    failure(&note, "what was typed while the program stood still was not sent: type it again");
    if (any)
        relay->on_note(&note);
}

static void take_codes(relay_state *self)
{
    rtty_transmitter *transmitter = self->wiring.sender->transmitter;
    unsigned code;
    while (rtty_transmitter_queued(transmitter) < MAX_QUEUED_CODES &&
           keyboard_line_read(self->wiring.keyboard, &code)) {
        if (code != BLANK_CODE) {
            rtty_transmitter_begin(transmitter);
            self->on_air = true;
            self->ending = false;
            self->typed_s = monotonic_s();
        }
        if (self->on_air && !self->ending)
            rtty_transmitter_write_code(transmitter, code);
    }
    if (self->on_air && !self->ending && monotonic_s() - self->typed_s >= self->wiring.hold_s) {
        rtty_transmitter_end(transmitter);
        self->ending = true;
    }
}

/* A live output is kept fed all the time. A file gets audio only while there are codes to send. */
static bool needs_audio(const relay_state *self)
{
    air *output = self->wiring.sender->output;
    if (air_is_live(output) || audio_sink_about(air_sink(output))->is_live)
        return air_queued_s(output) < AIR_AHEAD_S;
    return self->ending || rtty_transmitter_queued(self->wiring.sender->transmitter) > 0;
}

static bool run_a_moment(relay_state *self, rtty_error *error)
{
    const keyboard_relay *relay = &self->wiring;
    take_codes(self);
    rtty_error note;
    if (keyboard_line_take_loss(relay->keyboard, &note))
        relay->on_note(&note);
    if (!keyboard_line_check(relay->keyboard, error)) {
        air_sender_abort(relay->sender, NULL);
        return false;
    }
    if (self->on_air && needs_audio(self))
        return air_sender_step(relay->sender, &self->on_air, error);
    wait_seconds(POLL_S);
    return true;
}

bool keyboard_relay_run(const keyboard_relay *relay, rtty_error *error)
{
    relay_state self = {.wiring = *relay};
    while (!interrupted()) {
        const double began_s = monotonic_s();
        if (!run_a_moment(&self, error))
            return false;
        if (!self.on_air && monotonic_s() - began_s >= STALE_AFTER_S)
            discard_stale_codes(relay);
    }
    /* Unlike a radio, a file can be given the end of what was typed. */
    rtty_transmitter_end(relay->sender->transmitter);
    while (self.on_air && !air_is_live(relay->sender->output))
        if (!air_sender_step(relay->sender, &self.on_air, error))
            return false;
    return air_end(relay->sender->output, error);
}
