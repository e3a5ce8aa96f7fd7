#include <string.h>

#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/station.h"
#include "cli/options/transmitter.h"
#include "cli/station/session.h"
#include "sys/fault.h"
#include "sys/interrupt.h"

static void print_traffic(void *context, log_direction direction, const char *text,
                          double confidence)
{
    (void)confidence;
    station_log_add(context, direction, text, NULL); /* a failure stays in the log's `fault` */
}

static bool check_output(const invocation *call, rtty_error *error)
{
    audio_spec audio;
    return audio_out_spec(call, &audio, error) &&
           (!audio.path || strcmp(audio.path, "-") != 0 ||
            refuse(error, "serve prints its traffic on standard output: give -o a file"));
}

static bool serve(station_session *session, const station_log *printed, rtty_error *error)
{
    if (session->server)
        print_note("answering loggers on %s", http_server_address(session->server));
    rtty_error *message = &session->radio->message;
    while (!interrupted() && !has_fault(&printed->fault)) {
        if (!session_run(session, error))
            return false;
        if (*message->message)
            print_error(message);
        *message->message = '\0';
    }
    return true;
}

static bool run(const invocation *call, rtty_error *error)
{
    if (!session_check(call, error) || !check_output(call, error))
        return false;
    station_log printed = {.file = stdout, .path = "standard output"};
    const station_ui ui = {
        .usual_xmlrpc = "7362", .on_traffic = print_traffic, .context = &printed};
    station_session session;
    bool done = session_open(&session, call, &ui, error) && serve(&session, &printed, error);
    done = session_stop(&session, done ? error : NULL) && done;
    done = session_close(&session, done ? error : NULL) && done;
    return done && check_no_fault(&printed.fault, error);
}

const command serve_command = {
    .name = "serve",
    .summary = "be the modem of a logger, in the place of fldigi",
    .description = "The station of term with no screen. A logger such as Tlf, not1mm, QLog or "
                   "CQRLOG works it by fldigi's XML-RPC calls, on port 7362 of 127.0.0.1 unless "
                   "told otherwise. It prints all that is sent and received. Ctrl-C stops.",
    .groups = {&station_options, &signal_options, &audio_options, &audio_in_options,
               &audio_out_options, &receiver_options, &classic_options, &tone_options,
               &typing_options, &radio_options},
    .uses_sound_card = true,
    .examples = {{"for a contest logger",
                  "rtty-tu serve --preset ham --device CODEC --ptt rigctld --tx-limit 60"}},
    .run = run,
};
