#include <stdlib.h>
#include <unistd.h>

#include "cli/options/audio.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/station.h"
#include "cli/options/teleprinter.h"
#include "cli/options/transmitter.h"
#include "cli/station/session.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "ui/term/screen.h"
#include "ui/term/view.h"
#include "ui/transcript.h"

enum { MOST_KEYS_A_TURN = 256 }; /* so that a long paste cannot starve the sound card */
static const double FRAME_S = 0.08;

typedef struct {
    contact who;
    const char *macros[MACRO_KEYS];
} term_values;

static bool parse_macro(const char *text, void *field, rtty_error *error)
{
    *(const char **)field = text;
    return macro_check(text, error);
}

static const term_values defaults = {
    .who.serial = 1,
    .macros = {"{tx}CQ CQ CQ DE {call} {call} K{rx}", "{tx}{other} DE {call} {call} K{rx}",
               "{tx}{other} 599 {serial} {serial} K{rx}", "{tx}{other} TU 73 DE {call}{next}{rx}"},
};

#define MACRO_ROW(number, help)                                                                    \
    {                                                                                              \
        "f" #number, "TEXT", help, CUSTOM_IN(term_values, macros[(number)-1], parse_macro)         \
    }

static const option table[] = {
    {"call", "CALL", "your call sign", CUSTOM_IN(term_values, who.call, parse_call_option)},
    {"other-call", "CALL", "the other station's, which Ctrl-O and Ctrl-K change",
     CUSTOM_IN(term_values, who.other, parse_call_option)},
    {"serial", "N", "the first serial number (default 1)",
     INTEGER_IN(term_values, who.serial, 0, MAX_SERIAL)},
    MACRO_ROW(1, "the macro for F1: text with {call}, {other}, {serial}, {next}, {time}, {tx}, "
                 "{rx} and \\n (default: call CQ)"),
    MACRO_ROW(2, "the macro for F2 (default: answer a call)"),
    MACRO_ROW(3, "the macro for F3 (default: a report and serial number)"),
    MACRO_ROW(4, "the macro for F4 (default: sign off)"),
    MACRO_ROW(5, "the macro for F5"),
    MACRO_ROW(6, "the macro for F6"),
    MACRO_ROW(7, "the macro for F7"),
    MACRO_ROW(8, "the macro for F8"),
    MACRO_ROW(9, "the macro for F9"),
    MACRO_ROW(10, "the macro for F10"),
    MACRO_ROW(11, "the macro for F11"),
    MACRO_ROW(12, "the macro for F12"),
};

static const option_group term_options = OPTION_GROUP("Station", table, defaults);

static void show_traffic(void *context, log_direction direction, const char *text,
                         double confidence)
{
    const text_style copied = confidence < DOUBTFUL_CONFIDENCE ? STYLE_DOUBTFUL : STYLE_PLAIN;
    pane_add_utf8(&((term_state *)context)->traffic, text,
                  direction == LOG_SENT ? STYLE_SENT : copied);
}

static void show_audio(void *context, const float *frames, size_t frame_count)
{
    strip_push(((term_state *)context)->strip, frames, frame_count);
}

static void print_event(void *context, const rtty_event *event)
{
    teleprinter_print(((term_state *)context)->machine, event);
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
    if (session->server) {
        pane_add_utf8(&term->traffic, "Answering loggers on ", STYLE_NOTE);
        pane_add_utf8(&term->traffic, http_server_address(session->server), STYLE_NOTE);
        pane_end_line(&term->traffic);
    }
    const rtty_receiver_config *audio = &session->radio->config.receiver;
    term->strip = strip_create(audio->rate_hz, audio->channels, audio->channel);
    return term->strip || out_of_memory(error);
}

static bool operate(term_state *term, station_session *session, rtty_error *error)
{
    station *radio = session->radio;
    double next_frame_s = 0;
    while (!term->quit && !interrupted()) {
        if (!session_run(session, error))
            return false;
        teleprinter_run(term->machine, radio);
        term->ring_bell |= station_take_bell(radio);
        uint32_t key;
        for (int n = 0; n < MOST_KEYS_A_TURN && (key = screen_key()) != TERM_KEY_NONE; n++) {
            term_press(term, radio, key);
            next_frame_s = 0;
        }
        if (monotonic_s() >= next_frame_s) {
            term_draw(term, radio);
            next_frame_s = monotonic_s() + FRAME_S;
        }
    }
    return true;
}

static bool run(const invocation *call, rtty_error *error)
{
    const term_values *values = values_of(call, &term_options);
    if (!session_check(call, error) || !check_keyboard_wiring(call, error))
        return false;
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return refuse(error, "term needs a terminal: in a script, use decode and send, or serve");
    term_state *term = calloc(1, sizeof *term);
    if (!term)
        return out_of_memory(error);
    term->macros = values->macros;

    const station_ui ui = {.who = values->who,
                           .monitors = true,
                           .on_traffic = show_traffic,
                           .on_event = print_event,
                           .on_audio = show_audio,
                           .context = term};
    station_session session;
    bool done = session_open(&session, call, &ui, error) &&
                (term->machine = open_teleprinter(call, &session.radio->sender.signal, error)) &&
                set_up_panes(term, &session, error) && screen_open(error) &&
                operate(term, &session, error);
    done = session_stop(&session, done ? error : NULL) && done;
    screen_close();
    done = teleprinter_close(term->machine, done ? error : NULL) && done;
    done = session_close(&session, done ? error : NULL) && done;
    strip_destroy(term->strip);
    free(term);
    return done;
}

const command term_command = {
    .name = "term",
    .summary = "hold a contact: receive above, type below",
    .description = "A split-screen station. Type ahead at any time. Ctrl-T transmits, Ctrl-R "
                   "receives once all has gone, and Esc aborts. F1 to F12 are macros. Ctrl-K "
                   "takes the last call received as the other station's, Ctrl-O asks for it, and "
                   "Ctrl-N sets the serial number. "
                   "The arrow keys tune, Ctrl-G goes to a station that is heard off tune or "
                   "reversed, and Home comes back. "
                   "Ctrl-E reverses the receiver, Ctrl-X the transmitter and Ctrl-V both. Ctrl-F "
                   "nets, Ctrl-P changes "
                   "the preset and Ctrl-S the squelch. Ctrl-C quits.",
    .groups = {&term_options, &station_options, &signal_options, &audio_options, &audio_in_options,
               &audio_out_options, &receiver_options, &classic_options, &tone_options,
               &typing_options, &radio_options, &cw_id_options, &keyboard_options,
               &station_printer_options},
    .examples = {{"on the amateur bands",
                  "rtty-tu term --preset ham --call N0CALL --ptt rigctld --follow-radio"}},
    .run = run,
};
