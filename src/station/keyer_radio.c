#include "station/keyer_radio.h"

#include <math.h>

#include "sys/clock.h"

/* How early an edge must be queued: NOTICE_S of rig/key_line.c, plus our own polling interval. */
#define NOTICE_S 0.014

bool keyer_radio_key(keyer_radio *self, int64_t time_ns, bool down, rtty_error *error)
{
    if (!self->on_air) {
        if (!tx_control_begin(self->control, error))
            return false;
        self->on_air = true;
        self->origin_s =
            monotonic_s() + fmax(self->lead_s, NOTICE_S + self->jitter_s) - ns_to_seconds(time_ns);
    }
    /* If an edge is reported late in spite of the delay, all later edges are delayed as much. */
    self->origin_s = fmax(self->origin_s, monotonic_s() - ns_to_seconds(time_ns));
    const double at_s = self->origin_s + ns_to_seconds(time_ns);
    self->down = down;
    self->ends_at_s = at_s + self->tail_s;
    return tx_control_key_at(self->control, at_s, down, error);
}

bool keyer_radio_hold(keyer_radio *self, rtty_error *error)
{
    if (!self->on_air || self->down || monotonic_s() < self->ends_at_s)
        return tx_control_hold(self->control, error);
    self->on_air = false;
    return tx_control_wait(self->control, 0, error) && tx_control_end(self->control, error);
}
