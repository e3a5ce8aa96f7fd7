#include <stdlib.h>
#include <unistd.h>

#include "cli/options/audio.h"
#include "cli/options/operator.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/station.h"
#include "cli/options/teleprinter.h"
#include "cli/options/transmitter.h"
#include "cli/station/session.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "ui/term/repeats.h"
#include "ui/term/screen.h"
#include "ui/term/view.h"
#include "ui/transcript.h"

enum { MAX_KEYS_PER_PASS = 256 }; /* so that a long paste cannot starve the sound card */
static const double REDRAW_INTERVAL_S = 0.08;

static void show_traffic(void *context, log_direction direction, const char *text,
                         double confidence)
{
    const text_style copied = confidence < DOUBTFUL_CONFIDENCE ? STYLE_DOUBTFUL : STYLE_PLAIN;
    term_state *term = context;
    pane_add_utf8(&term->traffic, text, direction == LOG_SENT ? STYLE_SENT : copied);
    if (*text == '\n')
        qsa_end_line(&term->readability);
    else if (*text && direction != LOG_SENT)
        qsa_add(&term->readability, confidence);
}

static void show_audio(void *context, const float *frames, size_t frame_count)
{
    strip_push(((term_state *)context)->strip, frames, frame_count);
}

static void show_event(void *context, const rtty_event *event)
{
    term_state *term = context;
    teleprinter_print(term->machine, event);
    show_repeats(&term->repeats, event, &term->traffic);
}

static void list_macros(term_state *term)
{
    for (size_t i = 0; i < MACRO_KEYS; i++) {
        if (term->macros[i] && *term->macros[i]) {
            char key[8];
            snprintf(key, sizeof key, "F%-2zu ", i + 1);
            pane_add_utf8(&term->traffic, key, STYLE_NOTE);
            pane_add_utf8(&term->traffic, term->macros[i], STYLE_NOTE);
            pane_end_line(&term->traffic);
        }
    }
}

static bool set_up_panes(term_state *term, const station_session *session, rtty_error *error)
{
    list_macros(term);
    char note[512];
    if (session->server) {
        snprintf(note, sizeof note, "Answering loggers on %s",
                 http_server_address(session->server));
        pane_add_note(&term->traffic, note);
    }
    const contact_log *contacts = &term->logging.contacts;
    if (contacts->path) {
        snprintf(note, sizeof note, "Contacts in %.300s: %zu. The next serial number is %03u.",
                 contacts->path, contacts->count, session->our_station->config.who.serial);
        pane_add_note(&term->traffic, note);
    }
    const rtty_receiver_config *audio = &session->our_station->config.receiver;
    term->strip = strip_create(audio->rate_hz, audio->channels, audio->channel);
    return term->strip || out_of_memory(error);
}

static bool operate(term_state *term, station_session *session, rtty_error *error)
{
    station *our_station = session->our_station;
    double next_redraw_s = 0;
    while (!term->quit && !interrupted()) {
        if (!session_run(session, error))
            return false;
        teleprinter_run(term->machine, our_station);
        logging_run(&term->logging, our_station);
        term->ring_bell |= station_take_bell(our_station);
        uint32_t key;
        for (int n = 0; n < MAX_KEYS_PER_PASS && (key = screen_key()) != TERM_KEY_NONE; n++) {
            term_press(term, our_station, key);
            next_redraw_s = 0;
        }
        if (monotonic_s() >= next_redraw_s) {
            term_draw(term, our_station);
            next_redraw_s = monotonic_s() + REDRAW_INTERVAL_S;
        }
    }
    return true;
}

/* A serial number in the configuration file is the contest's first, so the log overrules it. */
static contact first_contact(const invocation *call, const contact_log *contacts)
{
    contact who = ((const operator_values *)values_of(call, &operator_options))->who;
    if (contacts->has_serial && !was_typed(call, "serial"))
        who.serial = serial_after(contacts->last_serial);
    return who;
}

static bool run_station(const invocation *call, term_state *term, rtty_error *error)
{
    const station_ui ui = {.who = first_contact(call, &term->logging.contacts),
                           .monitors = true,
                           .on_traffic = show_traffic,
                           .on_event = show_event,
                           .on_audio = show_audio,
                           .context = term};
    station_session session;
    if (session_open(&session, call, &ui, error))
        term->machine = open_teleprinter(call, &session.our_station->sender.signal, error);
    bool done = term->machine && set_up_panes(term, &session, error) && screen_open(error) &&
                operate(term, &session, error);
    done = session_stop(&session, done ? error : NULL) && done;
    screen_close();
    done = teleprinter_close(term->machine, done ? error : NULL) && done;
    strip_destroy(term->strip);
    return session_close(&session, done ? error : NULL) && done;
}

static bool open_contact_log(const invocation *call, const char *path, contact_log *contacts,
                             rtty_error *error)
{
    const station_values *values = values_of(call, &station_options);
    return !path || (contact_log_open(contacts, path, error) &&
                     check_not_input(values->log_path, path, error));
}

static bool run(const invocation *call, rtty_error *error)
{
    const operator_values *values = values_of(call, &operator_options);
    if (!session_check(call, error) || !check_keyboard_wiring(call, error))
        return false;
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return refuse(error, "term needs a terminal: in a script, use decode and send, or serve");
    term_state *term = calloc(1, sizeof *term);
    if (!term)
        return out_of_memory(error);
    term->macros = values->macros;
    term->logging.usual_band = values->band;
    contact_log *contacts = &term->logging.contacts;
    bool done = open_contact_log(call, values->adif_path, contacts, error) &&
                run_station(call, term, error);
    done = contact_log_close(contacts, done ? error : NULL) && done;
    free(term);
    return done;
}

const command term_command = {
    .name = "term",
    .summary = "hold a contact: receive above, type below",
    .description = "A split-screen station. Type ahead at any time. Ctrl-T transmits, Ctrl-R "
                   "receives once all has gone, and Esc aborts. F1 to F12 are macros. Ctrl-K "
                   "takes the last call received as the other station's, Ctrl-O asks for it, and "
                   "Ctrl-N sets the serial number. Ctrl-Q sets the report to send, Ctrl-Y takes "
                   "the one received, and Ctrl-D logs the contact. "
                   "The arrow keys tune, Ctrl-G goes to a station that is heard off tune or "
                   "reversed, and Home comes back. "
                   "Ctrl-E reverses the receiver, Ctrl-X the transmitter and Ctrl-V both. Ctrl-F "
                   "nets, Ctrl-P changes "
                   "the preset and Ctrl-S the squelch. Ctrl-C quits.",
    .groups = {&operator_options, &station_options, &signal_options, &audio_options,
               &audio_in_options, &audio_out_options, &receiver_options, &classic_options,
               &tone_options, &typing_options, &radio_options, &cw_id_options, &keyboard_options,
               &station_printer_options},
    .main_options = {"preset", "call", "device", "ptt", "adif"},
    .examples = {{"on the amateur shift, 170 Hz (the default is 850)",
                  "rtty-tu term --preset ham --call N0CALL --ptt rigctld --follow-radio"},
                 {"practise with no radio: Ctrl-T transmits, Ctrl-R receives, Ctrl-C quits",
                  "rtty-tu term --preset ham --call N0CALL --ptt none"}},
    .run = run,
};
