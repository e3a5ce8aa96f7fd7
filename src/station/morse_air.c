#include "station/morse_air.h"

#include <math.h>

#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/interrupt.h"

#define LONGEST_FLUSH_S 30.0

enum { PIECE_SAMPLES = 2048 };

static bool is_working(const morse_air *self)
{
    return self->output && !has_fault(&self->fault);
}

static int64_t samples_in(const morse_air *self, double seconds)
{
    return llround(seconds * self->tone.rate_hz);
}

/* After an interrupt a file still gets the last of its keying, but not hours of silence. */
static bool may_write(const morse_air *self, int64_t count)
{
    return is_working(self) && (!interrupted() || (!air_is_live(self->output) &&
                                                   count < samples_in(self, LONGEST_FLUSH_S)));
}

static void write_up_to(morse_air *self, int64_t end)
{
    while (self->position < end && may_write(self, end - self->position)) {
        float samples[PIECE_SAMPLES];
        const size_t count = (size_t)earlier(PIECE_SAMPLES, end - self->position);
        sounder_render(&self->tone, samples, count);
        if (self->mix)
            self->mix(self->context, self->position, samples, count);
        air_write(self->output, samples, count, &self->fault);
        self->position += (int64_t)count;
    }
}

static void restart_tail(morse_air *self)
{
    self->ends_at = self->position + samples_in(self, fmax(self->tail_s, SOUNDER_EDGE_S));
}

void morse_air_begin(morse_air *self)
{
    if (self->sending || !may_write(self, 0))
        return;
    self->sending =
        (self->continuous || air_begin(self->output, &self->fault)) &&
        air_write_silence(self->output, fmax(self->lead_s, self->cushion_s), &self->fault);
    restart_tail(self);
}

static void run_up_to(morse_air *self, int64_t time_ns)
{
    const int64_t end = samples_in(self, ns_to_seconds(time_ns));
    if (self->continuous && end > 0)
        morse_air_begin(self);
    if (self->sending && !self->continuous && !self->held && !self->tone.down &&
        self->ends_at <= end) {
        write_up_to(self, self->ends_at);
        self->sending = false;
        if (is_working(self))
            air_end(self->output, &self->fault);
    }
    if (self->sending || self->mix)
        write_up_to(self, end);
    else if (!self->never_waits && is_working(self) && !self->continuous)
        wait_seconds(ns_to_seconds(time_ns - morse_air_clock_ns(self)));
    self->position = later(self->position, end);
}

void morse_air_key(morse_air *self, int64_t time_ns, bool down)
{
    if (!is_working(self))
        return;
    run_up_to(self, time_ns);
    if (down)
        morse_air_begin(self);
    if (is_working(self) && !interrupted())
        air_key(self->output, 0, down);
    self->tone.down = down;
    restart_tail(self);
}

bool morse_air_advance(morse_air *self, int64_t time_ns, rtty_error *error)
{
    if (is_working(self))
        run_up_to(self, time_ns);
    return check_no_fault(&self->fault, error);
}

void morse_air_abort(morse_air *self)
{
    self->tone.down = self->held = false;
    if (is_working(self) && !self->continuous) {
        self->tone.edge = 0;
        self->sending = false;
        air_abort(self->output, &self->fault);
    }
}

bool morse_air_recover(morse_air *self)
{
    if (!has_fault(&self->fault) || !tx_control_timed_out(air_control(self->output)))
        return false;
    self->fault = (rtty_error){0};
    morse_air_abort(self);
    return true;
}

int64_t morse_air_clock_ns(const morse_air *self)
{
    return seconds_to_ns(monotonic_s() - self->started_s);
}

bool morse_air_start(morse_air *self, double pitch_hz, double amplitude, rtty_error *error)
{
    self->started_s = monotonic_s();
    if (!self->output)
        return true;
    if (!air_is_live(self->output)) {
        self->continuous = true;
        self->cushion_s = 0;
    }
    self->tone = (sounder){.rate_hz = air_rate_hz(self->output)};
    return sounder_tune(&self->tone, pitch_hz, amplitude, error);
}

bool morse_air_finish(morse_air *self, rtty_error *error)
{
    if (!is_working(self) || !self->sending)
        return check_no_fault(&self->fault, error);
    self->tone.down = false;
    if (!may_write(self, 0)) {
        air_abort(self->output, &self->fault);
    } else {
        const int64_t whole_end =
            later(self->ends_at, self->position + samples_in(self, self->tail_s));
        write_up_to(self, self->continuous ? whole_end : self->ends_at);
    }
    return check_no_fault(&self->fault, error);
}
