#include "station/air.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/interrupt.h"

enum { PIECE_SAMPLES = 1024 }; /* a long write is cut up, to look at the radio between pieces */

/* The key line runs this far behind the writing, so that its edges are queued in good time. */
static const double LINE_DELAY_S = 0.05;
/*
 * With no sound card to set the pace, a write blocks once this much is queued. It is more than
 * AIR_AHEAD_S.
 */
static const double LINE_QUEUE_S = 0.5;

struct air {
    tx_control *control;
    audio_sink *sink;
    double rate_hz;
    bool on_air;
    double next_sample_s; /* when the next sample to be written is due, by monotonic_s() */
    rtty_error line_fault;
};

/* A card may take seconds to start, and the radio must not be keyed while it does. */
static bool wake(audio_sink *sink, rtty_error *error)
{
    const float silence = 0;
    return !audio_sink_about(sink)->is_device ||
           (audio_sink_write(sink, &silence, 1, error) && audio_sink_drain(sink, error));
}

air *air_open(const audio_spec *audio, const tx_wiring *wiring, rtty_error *error)
{
    air *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->control = tx_control_open(wiring, error);
    if (self->control && audio)
        self->sink = audio_sink_open(audio, error);
    if (!self->control || (audio && !(self->sink && wake(self->sink, error)))) {
        audio_sink_close(self->sink, NULL);
        tx_control_close(self->control);
        free(self);
        return NULL;
    }
    self->rate_hz = self->sink ? audio_sink_about(self->sink)->rate_hz : DEFAULT_RATE_HZ;
    return self;
}

double air_rate_hz(const air *self)
{
    return self->rate_hz;
}

bool air_is_live(const air *self)
{
    return !self->sink || audio_sink_about(self->sink)->is_device;
}

audio_sink *air_sink(air *self)
{
    return self->sink;
}

tx_control *air_control(air *self)
{
    return self->control;
}

bool air_begin(air *self, rtty_error *error)
{
    if (self->on_air)
        return true;
    self->on_air = tx_control_begin(self->control, error);
    self->next_sample_s = monotonic_s();
    self->line_fault.kind = RTTY_ERROR_NONE;
    return self->on_air;
}

void air_key(air *self, double ahead_s, bool down)
{
    const double at_s = self->next_sample_s + LINE_DELAY_S + ahead_s;
    tx_control_key_at(self->control, at_s, down, &self->line_fault);
}

void air_code(air *self, double ahead_s, unsigned code)
{
    const double at_s = self->next_sample_s + LINE_DELAY_S + ahead_s;
    tx_control_code_at(self->control, at_s, code, &self->line_fault);
}

double air_queued_s(air *self)
{
    return self->sink ? audio_sink_queued_s(self->sink)
                      : fmax(0, self->next_sample_s - monotonic_s());
}

static bool write_piece(air *self, const float *samples, size_t count, rtty_error *error)
{
    if (!check_no_fault(&self->line_fault, error) || !tx_control_hold(self->control, error))
        return false;
    self->next_sample_s += (double)count / self->rate_hz;
    if (self->sink)
        return audio_sink_write(self->sink, samples, count, error);
    wait_seconds(air_queued_s(self) - LINE_QUEUE_S);
    return true;
}

bool air_write(air *self, const float *samples, size_t count, rtty_error *error)
{
    const size_t piece = air_is_live(self) ? PIECE_SAMPLES : count;
    for (size_t done = 0; done < count; done += piece) {
        if (interrupted() && air_is_live(self))
            return air_abort(self, error);
        if (!write_piece(self, samples + done, min_size(piece, count - done), error)) {
            air_abort(self, NULL);
            return false;
        }
    }
    return true;
}

bool air_write_silence(air *self, double seconds, rtty_error *error)
{
    static const float silence[PIECE_SAMPLES];
    const size_t count = (size_t)lround(seconds * self->rate_hz);
    for (size_t done = 0; done < count; done += PIECE_SAMPLES)
        if (!air_write(self, silence, min_size(PIECE_SAMPLES, count - done), error))
            return false;
    return true;
}

bool air_abort(air *self, rtty_error *error)
{
    if (self->sink)
        audio_sink_abort(self->sink);
    self->on_air = false;
    return tx_control_end(self->control, error);
}

static bool finish_sending(air *self, rtty_error *error)
{
    if (!air_is_live(self))
        return true;
    if (self->sink && !audio_sink_drain(self->sink, error))
        return false;
    return tx_control_wait(self->control, self->sink ? 0 : self->next_sample_s + LINE_DELAY_S,
                           error);
}

bool air_end(air *self, rtty_error *error)
{
    if (!self->on_air)
        return true;
    const bool sent = finish_sending(self, error);
    return air_abort(self, sent ? error : NULL) && sent;
}

bool air_close(air *self, rtty_error *error)
{
    if (!self)
        return true;
    const bool ended = air_end(self, error);
    const bool closed = audio_sink_close(self->sink, ended ? error : NULL);
    tx_control_close(self->control);
    free(self);
    return ended && closed;
}
