#include "cli/options/signal.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"

#define SHIFT_TOLERANCE_HZ 0.1

typedef struct {
    const char *preset;
    bool reverse;
    rtty_signal told;
} signal_values;

static bool is_preset(const char *preset, const char *name)
{
    return preset && strcasecmp(preset, name) == 0;
}

static bool is_type20(const char *preset)
{
    return is_preset(preset, "type20");
}

static bool parse_preset(const char *text, void *field, rtty_error *error)
{
    rtty_signal trial = RTTY_SIGNAL_DEFAULTS;
    const bool is_none = strcasecmp(text, "none") == 0;
    *(const char **)field = is_none ? NULL : text;
    return is_none || is_type20(text) || rtty_signal_preset(&trial, text, error);
}

static const signal_values defaults = {.told = RTTY_SIGNAL_DEFAULTS};

static const option table[] = {
    {"preset",
     "wide|ham|ham75|weather|navtex|balloon|tdd|bell103|bell202|v21|v23|caller-id|same|type20|"
     "type20:N|none",
     "a standard signal, such as ham, weather or navtex",
     CUSTOM_IN(signal_values, preset, parse_preset)},
    {"mark", "HZ", "the tone of the resting line",
     NUMBER_IN(signal_values, told.mark_hz, MIN_TONE_HZ, MAX_RATE_HZ / 2.0), .letter = 'M'},
    {"space", "HZ", "the tone of the start bit",
     NUMBER_IN(signal_values, told.space_hz, MIN_TONE_HZ, MAX_RATE_HZ / 2.0), .letter = 'S'},
    {"shift", "HZ", "the space tone minus the mark tone",
     NUMBER_IN(signal_values, told.shift_hz, -MAX_SHIFT_HZ, MAX_SHIFT_HZ)},
    {"reverse", NULL, "exchange mark and space", FLAG_IN(signal_values, reverse)},
    {"baud", "B", "speed in units a second",
     NUMBER_IN(signal_values, told.baud, MIN_BAUD, MAX_BAUD)},
    {"stop", "UNITS", "length of the stop: 1, 1.42, 1.5 or 2",
     NUMBER_IN(signal_values, told.stop_units, 1, MAX_STOP_UNITS)},
    {"code", "auto|us|ita2|tdd|ascii7|ascii8|mtk2|bytes|sitor-b|any|morse|same",
     "the code, such as ita2, ascii8 or morse; any looks for modems and Morse too",
     CHOICE_IN(signal_values, told.code)},
    {"parity", "none|even|odd|mark|space", "ASCII's parity bit",
     CHOICE_IN(signal_values, told.parity)},
    {"usos", "auto|on|off", "unshift on space; auto learns the sender's habit",
     CHOICE_IN(signal_values, told.usos)},
};

const option_group signal_options = OPTION_GROUP("Signal", table, defaults);

typedef struct {
    double wpm;
} morse_speed;

static const morse_speed no_speed = {0};

static const option speed_table[] = {
    {"wpm", "N", "read Morse only at this speed, in words a minute",
     NUMBER_IN(morse_speed, wpm, MIN_WPM, MAX_WPM)},
};

const option_group morse_speed_options = OPTION_GROUP("With --code morse", speed_table, no_speed);

/* A preset on the command line sets aside all that the configuration file says of the signal. */
static bool is_in_force(const invocation *call, const char *name)
{
    const option_origin origin = origin_of(call, name);
    return origin != ORIGIN_DEFAULT && origin >= origin_of(call, "preset");
}

/* Of mark, space and shift any two give the third, so a configured one yields to typed ones. */
static bool choose_tones(const invocation *call, rtty_signal *chosen, rtty_error *error)
{
    const rtty_signal *told = &((const signal_values *)values_of(call, &signal_options))->told;
    *chosen = (rtty_signal){.mark_hz = is_in_force(call, "mark") ? told->mark_hz : 0,
                            .space_hz = is_in_force(call, "space") ? told->space_hz : 0,
                            .shift_hz = is_in_force(call, "shift") ? told->shift_hz : 0};
    if (is_in_force(call, "shift") && fabs(told->shift_hz) < MIN_SHIFT_HZ)
        return refuse(error, "--shift %g is too narrow: use at least %d", told->shift_hz,
                      MIN_SHIFT_HZ);
    if (chosen->mark_hz == 0 || chosen->space_hz == 0 || chosen->shift_hz == 0)
        return true;

    const option_origin of_shift = origin_of(call, "shift");
    if (origin_of(call, "space") < of_shift)
        chosen->space_hz = 0;
    else if (origin_of(call, "mark") < of_shift)
        chosen->mark_hz = 0;
    else if (of_shift == ORIGIN_COMMAND_LINE &&
             fabs(told->space_hz - told->mark_hz - told->shift_hz) > SHIFT_TOLERANCE_HZ)
        return refuse(error, "--mark, --space and --shift disagree: give only two of them");
    return true;
}

/* One tone alone keeps the preset's shift, and a shift alone keeps its mark. */
static bool apply_tones(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    rtty_signal tones;
    if (!choose_tones(call, &tones, error))
        return false;
    if (tones.shift_hz == 0)
        tones.shift_hz =
            signal->space_hz != 0 ? signal->space_hz - signal->mark_hz : signal->shift_hz;
    if (tones.mark_hz == 0 && tones.space_hz == 0)
        tones.mark_hz = signal->mark_hz;
    const bool placed = tones.shift_hz != 0 && (tones.mark_hz != 0 || tones.space_hz != 0);
    signal_derive_tones(&tones);
    if (placed && fmin(tones.mark_hz, tones.space_hz) < MIN_TONE_HZ)
        return refuse(error, "a shift of %g Hz puts a tone below %d Hz: raise the tones",
                      tones.shift_hz, MIN_TONE_HZ);
    signal->mark_hz = tones.mark_hz;
    signal->space_hz = tones.space_hz;
    signal->shift_hz = fabs(tones.shift_hz);
    return true;
}

/* Alters `signal`, which holds a preset or nothing, as the options say. */
static bool apply_options(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    const signal_values *values = values_of(call, &signal_options);
    const rtty_signal *told = &values->told;
    if (!apply_tones(call, signal, error))
        return false;
    if (values->reverse) {
        const double mark_hz = signal->mark_hz;
        signal->mark_hz = signal->space_hz;
        signal->space_hz = mark_hz;
    }
    if (is_in_force(call, "baud"))
        signal->baud = told->baud;
    if (is_in_force(call, "stop"))
        signal->stop_units = told->stop_units;
    if (is_in_force(call, "code"))
        signal->code = told->code;
    if (is_in_force(call, "parity"))
        signal->parity = told->parity;
    if (signal_usos_is_told(call))
        signal->usos = told->usos;
    return true;
}

static bool load_preset(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    const signal_values *values = values_of(call, &signal_options);
    *signal = defaults.told;
    if (is_type20(values->preset))
        return refuse(error, "%s works on one Type 20 channel: use --preset type20:N",
                      command_of(call)->name);
    return !values->preset || rtty_signal_preset(signal, values->preset, error);
}

/*
 * Balloons differ in tones, speed and bits, so the preset leaves all of those to be found. --baud
 * needs --code, since the receiver takes a speed with no code to mean five-unit code.
 */
static bool balloon_to_receive(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    *signal = defaults.told;
    if (is_in_force(call, "baud") && !is_in_force(call, "code"))
        return refuse(error, "a balloon's bits are found only with its speed: leave out --baud, or "
                             "add --code ascii7 or ascii8");
    return apply_options(call, signal, error);
}

/*
 * Teleprinter settings in the configuration file are ignored for Morse. So is its `wpm`, which is
 * the speed at which to send.
 */
static bool morse_to_receive(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    static const char *const of_teleprinters[] = {"space", "shift",  "reverse", "baud",
                                                  "stop",  "parity", "usos",    NULL};
    const signal_values *values = values_of(call, &signal_options);
    const morse_speed *speed = values_of(call, &morse_speed_options);
    const char *wrong_option =
        values->preset && was_typed(call, "preset") ? "preset" : first_typed(call, of_teleprinters);
    if (wrong_option)
        return refuse(error,
                      "--%s is not for Morse: give its pitch with --mark, and its speed with --wpm",
                      wrong_option);
    *signal = defaults.told;
    signal->code = RTTY_CODE_MORSE;
    if (origin_of(call, "mark") >= origin_of(call, "code"))
        signal->mark_hz = values->told.mark_hz;
    if (speed && was_typed(call, "wpm"))
        signal->baud = speed->wpm / UNIT_S_AT_1_WPM;
    return true;
}

bool signal_to_receive(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    const signal_values *values = values_of(call, &signal_options);
    if (is_in_force(call, "code") && signal_is_morse(&values->told))
        return morse_to_receive(call, signal, error);
    if (values_of(call, &morse_speed_options) && was_typed(call, "wpm"))
        return refuse(error, "--wpm is the speed of Morse: add --code morse, or use --baud");
    if (is_preset(values->preset, "balloon"))
        return balloon_to_receive(call, signal, error);
    return load_preset(call, signal, error) && apply_options(call, signal, error);
}

bool signal_to_send(const invocation *call, rtty_signal *signal, rtty_error *error)
{
    if (!load_preset(call, signal, error))
        return false;
    /* Only the default tones are set here: the transmitter picks the figures to suit the speed. */
    const signal_values *values = values_of(call, &signal_options);
    const rtty_signal usual =
        signal_usually_sent(is_in_force(call, "code") ? values->told.code : signal->code);
    if (signal->shift_hz == 0)
        signal->shift_hz = usual.shift_hz;
    if (signal->mark_hz == 0)
        signal->mark_hz = usual.mark_hz;
    const rtty_code preset_code = signal->code;
    if (!apply_options(call, signal, error))
        return false;
    /* In the configuration file, these two codes are meant for the commands that only listen. */
    if ((signal_is_any(signal) || signal_is_morse(signal)) && !was_typed(call, "code"))
        signal->code = preset_code;
    return signal_check_sendable(signal, error);
}

const char *signal_configured_in(const invocation *call)
{
    static const char *const narrowing[] = {"mark", "space", "shift", "baud"};
    const signal_values *values = values_of(call, &signal_options);
    bool configured = values->preset && !was_typed(call, "preset");
    for (size_t i = 0; i < COUNT_OF(narrowing); i++)
        configured =
            configured || (is_in_force(call, narrowing[i]) && !was_typed(call, narrowing[i]));
    return configured ? ((const general_values *)values_of(call, &general_options))->config : NULL;
}

static option_word word_for(const char *name, unsigned place)
{
    const option *row = table;
    while (strcmp(row->name, name) != 0)
        row++;
    return option_choice_word(row, place);
}

option_word signal_code_word(const rtty_signal *signal)
{
    return word_for("code", signal->code);
}

option_word signal_parity_word(const rtty_signal *signal)
{
    return word_for("parity", signal->parity);
}

bool signal_usos_is_told(const invocation *call)
{
    const signal_values *values = values_of(call, &signal_options);
    return is_in_force(call, "usos") && values->told.usos != RTTY_USOS_AUTO;
}

bool preset_is_type20(const invocation *call)
{
    const signal_values *values = values_of(call, &signal_options);
    return is_type20(values->preset);
}

bool preset_is_navtex(const invocation *call)
{
    const signal_values *values = values_of(call, &signal_options);
    return values && is_preset(values->preset, "navtex");
}

bool signal_of_type20(const invocation *call, unsigned number, rtty_signal *signal,
                      rtty_error *error)
{
    if (is_in_force(call, "mark") || is_in_force(call, "space") || is_in_force(call, "shift"))
        return refuse(error, "--preset type20 sets every channel's tones: leave out --mark, "
                             "--space and --shift, or use type20:N");
    char name[sizeof "type20:4294967295"];
    snprintf(name, sizeof name, "type20:%u", number);
    *signal = defaults.told;
    return rtty_signal_preset(signal, name, error) && apply_options(call, signal, error);
}
