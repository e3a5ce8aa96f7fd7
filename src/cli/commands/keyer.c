#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/morse/keyer_session.h"
#include "cli/morse/mix.h"
#include "cli/options/audio.h"
#include "cli/options/morse.h"
#include "cli/options/overwrite.h"
#include "cli/options/radio.h"
#include "sys/output.h"

enum { HIGHEST_KEY_CODE = 0x2FF };

typedef struct {
    rtty_keyer_config config;
    const char *script;
    paddles_spec paddles;
    int supply;       /* an index into none|rts|dtr */
    unsigned keys[2]; /* the input device's codes for dot and dash */
    double latency_ms;
    const char *save;
    const char *record;
} keyer_values;

static bool parse_paddles(const char *text, void *field, rtty_error *error)
{
    if (strcmp(text, "terminal") == 0) {
        *(paddles_spec *)field = (paddles_spec){.kind = PADDLES_TERMINAL};
        return true;
    }
    const bool serial = strncmp(text, "serial:", strlen("serial:")) == 0;
    if ((!serial && strncmp(text, "input:", strlen("input:")) != 0) || !strchr(text, ':')[1])
        return refuse(error,
                      "--paddles cannot be '%.100s': use terminal, serial:DEVICE or input:DEVICE",
                      text);
    *(paddles_spec *)field = (paddles_spec){.kind = serial ? PADDLES_SERIAL : PADDLES_INPUT,
                                            .path = strchr(text, ':') + 1};
    return true;
}

static const keyer_values defaults = {.config = RTTY_KEYER_CONFIG_DEFAULTS};

static const option table[] = {
    {"mode", "ultimatic|ultimatic-squeeze|iambic-a|iambic-b|automatic|bug|straight",
     "the kind of keyer (default ultimatic)", CHOICE_IN(keyer_values, config.mode)},
    {"swap", NULL, "exchange the paddles", FLAG_IN(keyer_values, config.swap)},
    {"autospace", NULL, "make a short pause up to a whole letter space",
     FLAG_IN(keyer_values, config.autospace)},
    {"secondary-memories", NULL, "store two taps of each paddle, and so a whole C",
     FLAG_IN(keyer_values, config.secondary_memories)},
    {"debounce", "MS", "ignore a contact for this long after it moves (default 5)",
     NUMBER_IN(keyer_values, config.debounce_ms, 0, 50)},
    {"script", "FILE", "take the paddles from lines of MILLISECONDS dot|dash|both|off",
     TEXT_IN(keyer_values, script)},
    {"paddles", "SOURCE",
     "terminal (its keys or mouse), serial:DEVICE (dot on CTS, dash on DSR) or input:DEVICE",
     CUSTOM_IN(keyer_values, paddles, parse_paddles)},
    {"paddle-supply", "none|rts|dtr", "raise this line of the port for the paddles' common",
     CHOICE_IN(keyer_values, supply)},
    {"dot-key", "CODE", "the input device's key for dots (default: left Ctrl, [ or left button)",
     INTEGER_IN(keyer_values, keys[0], 1, HIGHEST_KEY_CODE)},
    {"dash-key", "CODE",
     "the input device's key for dashes (default: right Ctrl, ] or right button)",
     INTEGER_IN(keyer_values, keys[1], 1, HIGHEST_KEY_CODE)},
    {"latency", "MS", "the sound card's latency; raise it if the sidetone breaks up",
     NUMBER_IN(keyer_values, latency_ms, 1, 500)},
    {"save", "FILE", "save the paddles' movements as a script", TEXT_IN(keyer_values, save)},
    {"record", "FILE", "record the sidetone, and what is mixed with it, as it is heard",
     TEXT_IN(keyer_values, record)},
};

static const option_group keyer_options = OPTION_GROUP("Keyer", table, defaults);

static bool choose_paddles(const invocation *call, paddles_spec *spec, rtty_error *error)
{
    static const serial_pin supplies[] = {PIN_NONE, PIN_RTS, PIN_DTR};
    const keyer_values *values = values_of(call, &keyer_options);
    const option_origin script = origin_of(call, "script");
    const option_origin paddles = origin_of(call, "paddles");
    if (script == paddles && values->script)
        return refuse(error, "give only one of --script and --paddles");
    if (!values->keys[0] != !values->keys[1])
        return refuse(error, "only one paddle's key is given: give both --dot-key and --dash-key");

    *spec = paddles > script ? values->paddles
                             : (paddles_spec){.path = values->script ? values->script : "-"};
    if (script == paddles && isatty(STDIN_FILENO))
        *spec = (paddles_spec){.kind = PADDLES_TERMINAL};
    spec->supply = supplies[values->supply];
    memcpy(spec->keys, values->keys, sizeof spec->keys);
    return true;
}

static void ignore_key(void *context, int64_t time_ns, bool down)
{
    (void)context, (void)time_ns, (void)down;
}

static bool make_config(const invocation *call, rtty_keyer_config *config, rtty_error *error)
{
    const morse_style *style = values_of(call, &morse_style_options);
    *config = ((const keyer_values *)values_of(call, &keyer_options))->config;
    config->wpm = style->wpm;
    config->weight_percent = style->weight_percent;
    /* The Ultimatic's ratio is fixed, so it ignores a ratio in the configuration file. */
    if (config->mode != RTTY_KEYER_ULTIMATIC || was_typed(call, "ratio"))
        config->ratio = style->ratio;
    config->on_key = ignore_key;
    rtty_keyer *trial = rtty_keyer_create(config, error);
    rtty_keyer_destroy(trial);
    return trial != NULL;
}

/* --save puts this command in a comment, so that the script can be replayed as it was keyed. */
static void write_replay_command(const invocation *call, const rtty_keyer_config *config,
                                 char *text, size_t text_bytes)
{
    const option_word mode =
        option_choice_word(command_option(command_of(call), "mode"), config->mode);
    snprintf(text, text_bytes,
             "rtty-tu keyer --mode %s --wpm %g --weight %g --ratio %g --debounce %g%s%s%s",
             mode.text, config->wpm, config->weight_percent, config->ratio, config->debounce_ms,
             config->swap ? " --swap" : "", config->autospace ? " --autospace" : "",
             config->secondary_memories ? " --secondary-memories" : "");
}

static bool check_record(const keyer_setup *setup, rtty_error *error)
{
    const char *path = setup->record_path;
    if (!path)
        return true;
    if (!keys_directly(&setup->plan))
        return refuse(error, "--record needs a keyer on a sound card or a key line, and --ptt only "
                             "with a key line: for a file alone, use -o");
    if (strcmp(path, "-") == 0 || (setup->save_path && strcmp(path, setup->save_path) == 0))
        return refuse(error, "--record needs a file of its own: give it a new name");
    return !holds_something(path) ||
           refuse(error, "--record would replace %.300s: give a new name, or remove that file",
                  path);
}

static bool run(const invocation *call, rtty_error *error)
{
    const keyer_values *values = values_of(call, &keyer_options);
    char replay_command[200];
    keyer_setup setup = {.latency_s = values->latency_ms / 1000,
                         .record_path = values->record,
                         .save_path = values->save,
                         .save_note = replay_command};
    morse_plan *plan = &setup.plan;
    if (!make_config(call, &setup.config, error) || !choose_paddles(call, &setup.paddles, error) ||
        !plan_morse(call, keyer_usual_tail_s(setup.config.wpm), 0, plan, error) ||
        !check_not_input(plan->audio.path, setup.paddles.path, error) ||
        !check_not_input(values->save, setup.paddles.path, error) ||
        !check_not_mixed(call, values->save, error) ||
        !check_overwrite("save", values->save, OUTPUT_TEXT, error) || !check_record(&setup, error))
        return false;
    if (values->save && strcmp(values->save, "-") == 0)
        return refuse(error, "--save cannot use standard output: give it a file");
    setup.tail_follows_speed = plan->live && origin_of(call, "tail") == ORIGIN_DEFAULT;
    write_replay_command(call, &setup.config, replay_command, sizeof replay_command);

    const bool stdout_is_free = !plan->audio.path || strcmp(plan->audio.path, "-") != 0;
    if (plan->print == ECHO_NOTHING && stdout_is_free)
        plan->print = ECHO_TEXT;
    const bool done = open_mix(call, plan, error) && run_keyer_session(&setup, error);
    close_mix(plan->mixer);
    return done;
}

const command keyer_command = {
    .name = "keyer",
    .summary = "key Morse from paddles",
    .description = "An electronic keyer, from the Ultimatic of 1953 to today's iambic ones. The "
                   "paddles are real ones or a script. If neither is named, they are the "
                   "terminal's keys or mouse, or a script on standard input. What is keyed is "
                   "echoed as text, unless the audio goes to standard output. The up and down "
                   "arrows, or + and -, change the speed.",
    .groups = {&keyer_options, &morse_style_options, &morse_tone_options, &mix_options,
               &audio_options, &audio_out_options, &radio_options},
    .main_options = {"mode", "wpm", "paddles", "swap", "device"},
    .examples =
        {
            {"try it on the keyboard or the mouse", "rtty-tu keyer --wpm 12"},
            {"practise on a USB paddle adapter",
             "rtty-tu keyer --mode iambic-b --wpm 25 --paddles input:/dev/input/event7"},
            {"paddles and transmitter on one serial port",
             "rtty-tu keyer --paddles serial:/dev/ttyS0 --paddle-supply rts \\\n"
             "    --key-line dtr:/dev/ttyS0"},
            {"see what a script keys", "rtty-tu keyer --wpm 10 --script n.txt --print events"},
        },
    .run = run,
};
