#include <unistd.h>

#include "cli/options/audio.h"
#include "cli/options/overwrite.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/transmitter.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "ui/term/screen.h"
#include "ui/term/view.h"

enum { MOST_KEYS_A_TURN = 256 }; /* so that a long paste cannot starve the sound card */
static const double FRAME_S = 0.08;

typedef enum { DUPLEX_HALF, DUPLEX_FULL } duplex;

typedef struct {
    contact who;
    const char *macros[MACRO_KEYS];
    const char *log_path;
    duplex mode;
} term_values;

static bool parse_call(const char *text, void *field, rtty_error *error)
{
    return call_parse(text, field, error);
}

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
    {"call", "CALL", "your call sign", CUSTOM_IN(term_values, who.call, parse_call)},
    {"other-call", "CALL", "the other station's, which Ctrl-O changes",
     CUSTOM_IN(term_values, who.other, parse_call)},
    {"serial", "N", "the first serial number (default 1)",
     INTEGER_IN(term_values, who.serial, 0, MAX_SERIAL)},
    {"log", "FILE", "append all traffic here, with the time of each line",
     TEXT_IN(term_values, log_path)},
    {"duplex", "half|full", "full goes on receiving while it sends", CHOICE_IN(term_values, mode)},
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

static bool operate(station *radio, rtty_error *error)
{
    term_desk desk = {0};
    double next_frame_s = 0;
    while (!desk.quit && !interrupted()) {
        if (!station_run(radio, error))
            return false;
        desk.ring_bell |= station_take_bell(radio);
        uint32_t key;
        for (int n = 0; n < MOST_KEYS_A_TURN && (key = screen_key()) != TERM_KEY_NONE; n++) {
            term_press(&desk, radio, key);
            next_frame_s = 0;
        }
        if (monotonic_s() >= next_frame_s) {
            term_draw(&desk, radio);
            next_frame_s = monotonic_s() + FRAME_S;
        }
    }
    return true;
}

static station_config config_of(const invocation *call, const rtty_signal *signal,
                                const audio_source *input)
{
    const term_values *values = values_of(call, &term_options);
    station_config config = {.signal = *signal,
                             .reversed = signal->mark_hz > signal->space_hz,
                             .receiver = receiver_config_of(call, audio_source_about(input)),
                             .transmitter = transmitter_config_of(call),
                             .who = values->who,
                             .log_path = values->log_path,
                             .full_duplex = values->mode == DUPLEX_FULL};
    for (size_t i = 0; i < MACRO_KEYS; i++)
        config.macros[i] = values->macros[i];
    return config;
}

static bool run(const invocation *call, rtty_error *error)
{
    const term_values *values = values_of(call, &term_options);
    rtty_signal signal;
    if (!signal_to_send(call, &signal, error) || !check_receiver_options(call, error) ||
        !check_overwrite("log", values->log_path, OUTPUT_TEXT, error))
        return false;
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return refuse(error, "term needs a terminal: in a script, use decode and send");

    air *output = open_air(call, error);
    audio_source *input = output ? open_audio_in(call, NULL, error) : NULL;
    station *radio = NULL;
    if (input) {
        const station_config config = config_of(call, &signal, input);
        radio = station_create(&config, input, output, error);
    }
    bool done = radio && screen_open(error) && operate(radio, error);
    done = station_close(radio, done ? error : NULL) && done;
    screen_close();
    done = air_close(output, done ? error : NULL) && done;
    close_audio_in(input);
    return done;
}

const command term_command = {
    .name = "term",
    .summary = "hold a contact: receive above, type below",
    .description = "A split-screen station. Type ahead at any time. Ctrl-T transmits, Ctrl-R "
                   "receives once all has gone, and Esc aborts. F1 to F12 are macros; Ctrl-O sets "
                   "the other call and Ctrl-N the serial number. Ctrl-V reverses, Ctrl-P changes "
                   "the preset and Ctrl-S the squelch. Ctrl-C quits.",
    .groups = {&term_options, &signal_options, &audio_options, &audio_in_options,
               &audio_out_options, &receiver_options, &classic_options, &tone_options,
               &typing_options, &radio_options},
    .examples = {{"on the amateur bands",
                  "rtty-tu term --preset ham --call N0CALL --device CODEC --ptt rigctld"}},
    .run = run,
};
