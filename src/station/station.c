#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "code/signal.h"
#include "rx/modes.h"
#include "station/station_parts.h"
#include "sys/clock.h"

static void pass_on(station *self, log_direction direction, const char *text, double confidence)
{
    self->last_traffic = direction;
    self->open_line = text[strlen(text) - 1] == '\n' ? LOG_NOTHING : direction;
    station_log_add(&self->log, direction, text);
    self->config.on_traffic(self->config.context, direction, text, confidence);
}

void station_end_line(station *self, log_direction direction)
{
    if (self->open_line == direction)
        pass_on(self, direction, "\n", 1);
}

void station_add_traffic(station *self, log_direction direction, const char *text,
                         double confidence)
{
    if (*text == '\0' || (*text == '\n' && direction != self->last_traffic))
        return;
    station_end_line(self, direction == LOG_SENT ? LOG_RECEIVED : LOG_SENT);
    pass_on(self, direction, text, confidence);
}

void station_run(station *self)
{
    if (monotonic_s() >= self->line_ends_s)
        station_end_line(self, LOG_RECEIVED);
    sending_run(self);
    dial_watch_run(&self->dial, &self->message);
    listening_check_sideband(self);
    station_log_flush(&self->log, &self->message);
}

static bool assemble(station *self, rtty_error *error)
{
    const station_config *config = &self->config;
    if (!signal_check(&config->signal, config->receiver.rate_hz, error) ||
        !sending_open(self, &config->signal, error))
        return false;
    self->tuned = tuning_of(&self->sender.signal, config->netting);
    dial_watch_start(&self->dial, air_control(self->output), config->follows_radio, &self->message);
    return listening_open(self, error) &&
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
    self->caught_up_s = INFINITY;
    self->typed.columns = mode_of(&config->signal)->is_binary ? 0 : config->transmitter.columns;
    self->config.transmitter.columns = 0; /* lines are broken as they are typed */
    if (assemble(self, error))
        return self;
    station_close(self, NULL);
    return NULL;
}

bool station_close(station *self, rtty_error *error)
{
    if (!self)
        return true;
    const bool unkeyed = sending_cut(self, error);
    listening_close(self);
    station_end_line(self, LOG_RECEIVED);
    const bool logged = station_log_close(&self->log, unkeyed ? error : NULL);
    air_sender_close(&self->sender);
    free(self);
    return unkeyed && logged;
}
