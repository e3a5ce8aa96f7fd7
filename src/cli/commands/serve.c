#include <string.h>

#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/station.h"
#include "cli/options/transmitter.h"
#include "cli/station/session.h"
#include "sys/interrupt.h"
#include "sys/own_stderr.h"

static void print_traffic(void *context, log_direction direction, const char *text,
                          double confidence)
{
    (void)confidence;
    station_log_add(context, direction, text);
}

static bool check_output(const invocation *call, rtty_error *error)
{
    audio_spec audio;
    return audio_out_spec(call, &audio, error) &&
           (!audio.path || strcmp(audio.path, "-") != 0 ||
            refuse(error, "serve prints its traffic on standard output: give -o a file"));
}

static bool serve_one_pass(station_session *session, station_log *traffic, rtty_error *error)
{
    if (!session_run(session, error))
        return false;
    rtty_error *message = &session->our_station->message;
    print_error(message);
    *message->message = '\0';
    return station_log_flush(traffic, error);
}

static bool serve(station_session *session, station_log *traffic, spool *notes, rtty_error *error)
{
    divert_messages(spool_stream(notes));
    if (session->server)
        print_note("answering loggers on %s", http_server_address(session->server));
    bool is_working = true;
    while (is_working && !interrupted()) {
        is_working = serve_one_pass(session, traffic, error);
        spool_flush(notes, NULL);
    }
    divert_messages(NULL);
    return is_working;
}

static bool run(const invocation *call, rtty_error *error)
{
    station_log traffic;
    if (!session_check(call, error) || !check_output(call, error) ||
        !station_log_open(&traffic, "-", error))
        return false;
    const station_ui ui = {
        .usual_xmlrpc = "7362", .on_traffic = print_traffic, .context = &traffic};
    station_session session;
    spool *notes = NULL;
    bool done = session_open(&session, call, &ui, error) &&
                (notes = spool_open(fileno(own_stderr()), NULL, error)) &&
                serve(&session, &traffic, notes, error);
    done = session_stop(&session, done ? error : NULL) && done;
    spool_close(notes, NULL);
    done = session_close(&session, done ? error : NULL) && done;
    return station_log_close(&traffic, done ? error : NULL) && done;
}

const command serve_command = {
    .name = "serve",
    .summary = "be the modem of a logger, in the place of fldigi",
    .description = "The station of term with no screen. A logger such as Tlf, not1mm, QLog or "
                   "CQRLOG works it by fldigi's XML-RPC calls, on port 7362 of 127.0.0.1 unless "
                   "told otherwise. It prints all that is sent and received. Ctrl-C stops.",
    .groups = {&station_options, &signal_options, &audio_options, &audio_in_options,
               &audio_out_options, &receiver_options, &classic_options, &tone_options,
               &typing_options, &radio_options, &cw_id_options},
    .uses_sound_card = true,
    .main_options = {"preset", "device", "ptt", "follow-radio", "xmlrpc"},
    .examples = {{"for a contest logger",
                  "rtty-tu serve --preset ham --device CODEC --ptt rigctld --follow-radio"}},
    .run = run,
};
