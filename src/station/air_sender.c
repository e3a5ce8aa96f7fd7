#include "station/air_sender.h"

#include "base/numbers.h"
#include "code/signal.h"
#include "cw/timing.h"
#include "rx/modes.h"
#include "sys/interrupt.h"

enum { MAX_SAMPLES = 4096 };
static const double STEP_S = 0.02;

line_framing framing_of(const rtty_signal *signal)
{
    return (line_framing){signal->baud, signal_bits(signal), signal->stop_units,
                          !mode_of(signal)->has_start_and_stop};
}

static double ahead_s(const air_sender *self, double time_s)
{
    return time_s - (double)self->samples_sent / air_rate_hz(self->output);
}

static void on_tone(void *context, bool mark, double time_s)
{
    const air_sender *self = context;
    air_key(self->output, ahead_s(self, time_s), !mark);
}

static void on_code(void *context, unsigned code, double time_s, bool is_diddle)
{
    (void)is_diddle;
    const air_sender *self = context;
    air_code(self->output, ahead_s(self, time_s), code);
}

bool air_sender_open(air_sender *self, air *output, const rtty_signal *signal,
                     const rtty_transmitter_config *config, rtty_error *error)
{
    rtty_transmitter_config wired = *config;
    wired.rate_hz = air_rate_hz(output);
    wired.on_code = on_code;
    wired.on_tone = on_tone;
    wired.context = self;
    *self = (air_sender){.transmitter = rtty_transmitter_create(signal, &wired, error),
                         .output = output};
    if (!self->transmitter)
        return false;
    self->signal = *rtty_transmitter_signal(self->transmitter);
    line_framing framing = framing_of(&self->signal);
    if (!tx_control_frame(air_control(output), &framing, error)) {
        air_sender_close(self);
        return false;
    }
    if (framing.stop_units <= self->signal.stop_units)
        return true;

    /*
     * The transmitter takes the UART's longer stop, or it would run ever further ahead of the UART.
     */
    rtty_signal slowed = self->signal;
    slowed.stop_units = framing.stop_units;
    air_sender_close(self);
    self->transmitter = rtty_transmitter_create(&slowed, &wired, error);
    return self->transmitter != NULL;
}

bool air_sender_identify(air_sender *self, const char *call, double level_db, rtty_error *error)
{
    return !call || !*call ||
           cw_id_init(&self->id, call, air_rate_hz(self->output), self->signal.mark_hz, level_db,
                      error);
}

bool air_sender_abort(air_sender *self, rtty_error *error)
{
    const bool unkeyed = air_abort(self->output, error);
    cw_id_rewind(&self->id);
    self->owes_id = false;
    float unsent[MAX_SAMPLES];
    size_t count;
    rtty_transmitter_abort(self->transmitter);
    while ((count = rtty_transmitter_pull(self->transmitter, unsent, MAX_SAMPLES)) > 0)
        self->samples_sent += count;
    return unkeyed;
}

/* A key line cannot stop the carrier, so it sends mark for key-down and space for key-up. */
static void on_id_key(void *context, int64_t ahead_ns, bool down)
{
    const air_sender *self = context;
    air_key(self->output, ns_to_seconds(ahead_ns), !down);
}

static size_t pull_id(air_sender *self, float *samples, size_t wanted)
{
    const size_t count = cw_id_pull(&self->id, samples, wanted, on_id_key, self);
    self->owes_id = cw_id_is_sending(&self->id);
    if (!self->owes_id)
        air_key(self->output, (double)count / air_rate_hz(self->output), false);
    return count;
}

/* The transmitter is pulled again after the Morse ID, as it may have been given more text. */
static size_t pull(air_sender *self, float *samples, size_t wanted, bool *more)
{
    const size_t count =
        cw_id_is_sending(&self->id) ? 0 : rtty_transmitter_pull(self->transmitter, samples, wanted);
    self->samples_sent += count;
    self->owes_id = (self->owes_id || count > 0) && self->id.edge_count > 0 && !interrupted();
    *more = count == wanted || self->owes_id;
    return count == 0 && self->owes_id ? pull_id(self, samples, wanted) : count;
}

bool air_sender_step(air_sender *self, bool *more, rtty_error *error)
{
    float samples[MAX_SAMPLES];
    const size_t wanted = min_size((size_t)(STEP_S * air_rate_hz(self->output)), MAX_SAMPLES);
    if (air_begin(self->output, error)) {
        const size_t count = pull(self, samples, wanted, more);
        if (air_write(self->output, samples, count, error))
            return *more || air_end(self->output, error);
    }
    *more = false;
    air_sender_abort(self, NULL);
    return false;
}

void air_sender_close(air_sender *self)
{
    rtty_transmitter_destroy(self->transmitter);
    self->transmitter = NULL;
}
