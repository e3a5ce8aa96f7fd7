#include "cli/station/session.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/options/audio.h"
#include "cli/options/overwrite.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/station.h"
#include "cli/options/transmitter.h"
#include "sys/clock.h"

static const double WAIT_S = 0.02;
/* Bounded, so that on a slow machine the keys, the logger and the transmitter still get a turn. */
static const double LONGEST_RECEIVING_S = 0.05;

static void on_traffic(void *context, log_direction direction, const char *text, double confidence)
{
    station_session *self = context;
    if (self->logger)
        logger_text_add(&self->logger->traffic, direction, text);
    self->ui.on_traffic(self->ui.context, direction, text, confidence);
}

static void on_event(void *context, const rtty_event *event)
{
    const station_session *self = context;
    if (self->ui.on_event)
        self->ui.on_event(self->ui.context, event);
}

bool session_check(const invocation *call, rtty_error *error)
{
    const station_values *values = values_of(call, &station_options);
    if (values->log_path && strcmp(values->log_path, "-") == 0)
        return refuse(error, "--log cannot use standard output: give it a file");
    rtty_signal signal;
    return signal_to_send(call, &signal, error) && check_receiver_options(call, error) &&
           check_overwrite("log", values->log_path, OUTPUT_TEXT, error);
}

static bool open_station(station_session *self, const invocation *call, rtty_error *error)
{
    const station_values *values = values_of(call, &station_options);
    station_config config = {.receiver = receiver_config_of(call, audio_source_about(self->input)),
                             .transmitter = transmitter_config_of(call),
                             .who = self->ui.who,
                             .cw_id = radio_cw_id(call),
                             .log_path = values->log_path,
                             .full_duplex = values->mode == DUPLEX_FULL,
                             .netting = values->netting,
                             .follows_radio = values->follows_radio,
                             .monitors = self->ui.monitors,
                             .on_traffic = on_traffic,
                             .on_event = on_event,
                             .context = self};
    if (signal_to_send(call, &config.signal, error))
        self->our_station = station_create(&config, self->output, error);
    return self->our_station != NULL;
}

static bool open_server(station_session *self, const invocation *call, rtty_error *error)
{
    const station_values *values = values_of(call, &station_options);
    const char *address = values->xmlrpc ? values->xmlrpc : self->ui.usual_xmlrpc;
    if (!address || strcasecmp(address, "none") == 0)
        return true;
    self->logger = malloc(sizeof *self->logger);
    if (!self->logger)
        return out_of_memory(error);
    fldigi_init(self->logger, self->our_station);
    self->server = http_server_open(address, fldigi_answer, self->logger, error);
    return self->server != NULL;
}

bool session_open(station_session *self, const invocation *call, const station_ui *ui,
                  rtty_error *error)
{
    *self = (station_session){.ui = *ui, .output = open_air(call, error)};
    self->input = self->output ? open_audio_in(call, NULL, error) : NULL;
    return self->input && open_station(self, call, error) && open_server(self, call, error);
}

static bool receive_audio(station_session *self, double wait_s, rtty_error *error)
{
    const double until_s = monotonic_s() + wait_s + LONGEST_RECEIVING_S;
    do {
        audio_block block;
        const audio_status status = audio_source_read(self->input, wait_s, &block, error);
        if (status != AUDIO_MORE || block.count == 0)
            return status != AUDIO_FAILED;
        if (self->ui.on_audio)
            self->ui.on_audio(self->ui.context, block.frames, block.count);
        if (!station_hear(self->our_station, block.frames, block.count, error))
            return false;
        wait_s = 0;
    } while (monotonic_s() < until_s);
    return true;
}

bool session_run(station_session *self, rtty_error *error)
{
    /*
     * The waiting is done on the server, since a logger makes many calls in a row and waits for
     * each answer. The audio can queue meanwhile.
     */
    if (self->server)
        http_server_run(self->server, WAIT_S);
    if (!receive_audio(self, self->server ? 0 : WAIT_S, error))
        return false;
    station_run(self->our_station);
    if (self->logger)
        logger_queue_run(&self->logger->queue);
    if (!self->server || !http_server_has_backlog(self->server))
        station_note_caught_up(self->our_station);
    return true;
}

bool session_stop(station_session *self, rtty_error *error)
{
    const bool stopped = station_close(self->our_station, error);
    self->our_station = NULL;
    return stopped;
}

bool session_close(station_session *self, rtty_error *error)
{
    http_server_close(self->server);
    free(self->logger);
    const bool closed = air_close(self->output, error);
    close_audio_in(self->input);
    return closed;
}
