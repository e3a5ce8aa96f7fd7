#include "code/signal.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/sized.h"
#include "code/same.h"
#include "code/sitor.h"

#define TDD_MARK_HZ 1400.0
#define TDD_SPACE_HZ 1800.0
/* A tone that is measured from a single character may be off by this much. */
#define TONE_ERROR_HZ 10.0
#define WEATHER_SHIFT_HZ 450.0
#define TDD_FASTEST_BAUD 53.0 /* text telephones run at 45.45 or 50 Bd */
#define SITOR_CENTRE_HZ 1000.0
#define TYPE20_BASE_HZ 225.0
#define TYPE20_SPACING_HZ 150.0
#define TYPE20_DEVIATION_HZ 35.0

typedef struct {
    const char *name;
    double mark_hz, space_hz, shift_hz, baud, stop_units;
    rtty_code code;
    rtty_usos usos;
} preset;

static const preset presets[] = {
    {"wide", 2125, 2975, 850, 45.45, 1.5, RTTY_CODE_US, RTTY_USOS_ON},
    {"ham", 2125, 2295, 170, 45.45, 1.5, RTTY_CODE_US, RTTY_USOS_ON},
    {"ham75", 2125, 2295, 170, 75, 1.5, RTTY_CODE_US, RTTY_USOS_ON},
    {"weather", 0, 0, WEATHER_SHIFT_HZ, 50, 1.5, RTTY_CODE_ITA2, RTTY_USOS_OFF},
    {"navtex", 0, 0, -SITOR_SHIFT_HZ, SITOR_BAUD, 0, RTTY_CODE_SITOR_B, RTTY_USOS_OFF},
    {"tdd", TDD_MARK_HZ, TDD_SPACE_HZ, 400, 45.45, 2, RTTY_CODE_TDD, RTTY_USOS_OFF},
    /* For a modem with two channels, the preset is the channel on which the caller sends. */
    {"bell103", 1270, 1070, 200, 300, 1, RTTY_CODE_ASCII8, RTTY_USOS_AUTO},
    {"bell202", 1200, 2200, 1000, 1200, 1, RTTY_CODE_ASCII8, RTTY_USOS_AUTO},
    {"v21", 980, 1180, 200, 300, 1, RTTY_CODE_ASCII8, RTTY_USOS_AUTO},
    {"v23", 1300, 2100, 800, 1200, 1, RTTY_CODE_ASCII8, RTTY_USOS_AUTO},
    {"caller-id", 1200, 2200, 1000, 1200, 1, RTTY_CODE_BYTES, RTTY_USOS_AUTO},
    {"same", SAME_MARK_TONE_HZ, SAME_SPACE_TONE_HZ, SAME_BAUD, SAME_BAUD, 1, RTTY_CODE_SAME,
     RTTY_USOS_AUTO},
    /* Balloons use many formats, and this is the commonest. */
    {"balloon", 0, 0, -425, 50, 2, RTTY_CODE_ASCII7, RTTY_USOS_AUTO},
};

static bool apply_preset(rtty_signal *signal, const preset *chosen, rtty_error *error)
{
    const rtty_signal full = {.size = sizeof full,
                              .code = chosen->code,
                              .usos = chosen->usos,
                              .mark_hz = chosen->mark_hz,
                              .space_hz = chosen->space_hz,
                              .shift_hz = chosen->shift_hz,
                              .baud = chosen->baud,
                              .stop_units = chosen->stop_units};
    return sized_copy(signal, &full, error);
}

static bool apply_type20(rtty_signal *signal, const char *number, rtty_error *error)
{
    char *end = NULL;
    const long channel = strtol(number, &end, 10);
    if (*end || channel < 1 || channel > TYPE20_CHANNELS)
        return refuse(error, "there is no Type 20 channel '%s': use type20:1 to type20:%d", number,
                      TYPE20_CHANNELS);
    const double centre_hz = TYPE20_BASE_HZ + TYPE20_SPACING_HZ * (double)channel;
    const preset chosen = {.mark_hz = centre_hz - TYPE20_DEVIATION_HZ,
                           .space_hz = centre_hz + TYPE20_DEVIATION_HZ,
                           .shift_hz = 2 * TYPE20_DEVIATION_HZ,
                           .baud = 50,
                           .stop_units = 1.5,
                           .code = RTTY_CODE_US,
                           .usos = RTTY_USOS_ON};
    return apply_preset(signal, &chosen, error);
}

bool rtty_signal_preset(rtty_signal *signal, const char *name, rtty_error *error)
{
    static const char type20[] = "type20:";
    if (strncasecmp(name, type20, strlen(type20)) == 0)
        return apply_type20(signal, name + strlen(type20), error);
    for (size_t i = 0; i < COUNT_OF(presets); i++)
        if (strcasecmp(name, presets[i].name) == 0)
            return apply_preset(signal, &presets[i], error);
    return refuse(error,
                  "there is no preset '%s': use wide, ham, ham75, weather, navtex, tdd, bell103, "
                  "bell202, v21, v23, caller-id, same, balloon or type20:N",
                  name);
}

rtty_signal signal_usually_sent(rtty_code code)
{
    rtty_signal usual = RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(&usual, code == RTTY_CODE_SITOR_B ? "navtex" : "wide", NULL);
    if (code == RTTY_CODE_SITOR_B)
        usual.mark_hz = SITOR_CENTRE_HZ - usual.shift_hz / 2;
    return usual;
}

static bool check_told(rtty_error *error, const char *name, double value, double low, double high,
                       const char *unit)
{
    return value == 0 || check_range(error, name, value, low, high, unit);
}

static bool check_tone(rtty_error *error, const char *name, double tone_hz, double rate_hz)
{
    if (isfinite(tone_hz) && tone_hz >= rate_hz / 2)
        return refuse(error,
                      "%s of %g Hz does not fit a sample rate of %g Hz: use tones below %g Hz "
                      "or a higher rate",
                      name, tone_hz, rate_hz, rate_hz / 2);
    return check_range(error, name, tone_hz, MIN_TONE_HZ, rate_hz / 2, "Hz");
}

/* What was told is checked before what follows from it, so that the message names the cause. */
static bool check_tones(const rtty_signal *told, double rate_hz, rtty_error *error)
{
    const bool has_mark = told->mark_hz != 0;
    const bool has_space = told->space_hz != 0;
    if ((has_mark && !check_tone(error, "a mark tone", told->mark_hz, rate_hz)) ||
        (has_space && !check_tone(error, "a space tone", told->space_hz, rate_hz)))
        return false;
    if (told->shift_hz == 0 && !(has_mark && has_space))
        return true;
    rtty_signal whole = *told;
    signal_derive_tones(&whole);
    if (!check_range(error, "a shift", fabs(whole.shift_hz), MIN_SHIFT_HZ, MAX_SHIFT_HZ, "Hz"))
        return false;
    return has_mark == has_space || (check_tone(error, "a mark tone", whole.mark_hz, rate_hz) &&
                                     check_tone(error, "a space tone", whole.space_hz, rate_hz));
}

static bool check_morse(const rtty_signal *signal, double rate_hz, rtty_error *error)
{
    if (signal->shift_hz != 0 || (signal->space_hz != 0 && signal->space_hz != signal->mark_hz))
        return refuse(error,
                      "Morse has one tone: give its pitch as the mark, and no space or shift");
    if (signal->parity != RTTY_PARITY_NONE || signal->stop_units > 1)
        return refuse(error, "Morse has no parity or stop: leave them out");
    return (signal->mark_hz == 0 || check_tone(error, "a pitch", signal->mark_hz, rate_hz)) &&
           check_told(error, "a speed", signal_wpm(signal), MIN_WPM, MAX_WPM, "wpm");
}

static bool check_code(const rtty_signal *signal, rtty_error *error)
{
    if ((unsigned)signal->code > RTTY_CODE_SAME || (unsigned)signal->parity > RTTY_PARITY_SPACE ||
        (unsigned)signal->usos > RTTY_USOS_OFF)
        return refuse(error, "unknown code, parity or usos: use the values in rtty/signal.h");
    if (signal->code == RTTY_CODE_SITOR_B && signal->stop_units > 1)
        return refuse(error, "SITOR-B has no stop: leave it out, or choose another code");
    if (signal->parity != RTTY_PARITY_NONE && signal_is_five_unit(signal))
        return refuse(error, "only ASCII has parity: choose the code ascii7 or ascii8");
    return true;
}

bool signal_check(const rtty_signal *signal, double rate_hz, rtty_error *error)
{
    if (!check_range(error, "a sample rate", rate_hz, MIN_RATE_HZ, MAX_RATE_HZ, "Hz"))
        return false;
    if (signal_is_morse(signal))
        return check_morse(signal, rate_hz, error);
    return check_tones(signal, rate_hz, error) &&
           check_told(error, "a speed", signal->baud, MIN_BAUD, MAX_BAUD, "Bd") &&
           check_told(error, "a stop", signal->stop_units, 1, MAX_STOP_UNITS, "units") &&
           check_code(signal, error);
}

bool signal_check_sendable(const rtty_signal *signal, rtty_error *error)
{
    if (signal_is_any(signal))
        return refuse(error, "the code 'any' is only for listening: choose a code to send");
    if (signal_is_morse(signal))
        return refuse(error, "Morse needs a keyer: send text with rtty-tu cw, key audio afresh "
                             "with rtty-tu tape, or use rtty/morse.h");
    if (signal_is_same_alert(signal))
        return refuse(error, "SAME sets off alarms, so it is only received: choose another signal");
    return true;
}

void signal_derive_tones(rtty_signal *signal)
{
    if (signal_is_morse(signal))
        signal->space_hz = signal->mark_hz;
    else if (signal->mark_hz != 0 && signal->space_hz != 0)
        signal->shift_hz = fabs(signal->space_hz - signal->mark_hz);
    else if (signal->mark_hz != 0 && signal->shift_hz != 0)
        signal->space_hz = signal->mark_hz + signal->shift_hz;
    else if (signal->space_hz != 0 && signal->shift_hz != 0)
        signal->mark_hz = signal->space_hz - signal->shift_hz;
}

static bool is_tdd_tone(double hz, double nominal_hz)
{
    return fabs(hz - nominal_hz) < TDD_TOLERANCE * nominal_hz + TONE_ERROR_HZ;
}

static bool has_tdd_tones(const rtty_signal *signal)
{
    return is_tdd_tone(signal->mark_hz, TDD_MARK_HZ) && is_tdd_tone(signal->space_hz, TDD_SPACE_HZ);
}

static double usual_stop_units(const rtty_signal *signal)
{
    const double fastest_mechanical_baud = 120; /* such printers need two units to come to rest */
    if (signal_is_morse(signal))
        return 1;
    if (signal->code == RTTY_CODE_SITOR_B)
        return 1; /* SITOR-B has no stop, but this makes a character seven units, like its slot */
    if (signal_is_five_unit(signal))
        return signal->code == RTTY_CODE_TDD ? 2 : 1.5;
    return signal->baud < fastest_mechanical_baud ? 2 : 1;
}

void signal_fill_usual(rtty_signal *signal)
{
    /* The bounds lie halfway to the neighbouring speeds, 45.45 and 56.9 Bd. */
    const bool near_50_baud = signal->baud > 47.7 && signal->baud < 53.4;
    /* A text telephone's tones may be 450 Hz apart, but at 50 Bd a weather station is likelier. */
    const bool like_weather =
        near_50_baud && fabs(signal->space_hz - signal->mark_hz - WEATHER_SHIFT_HZ) < TONE_ERROR_HZ;
    if (signal->code == RTTY_CODE_AUTO && has_tdd_tones(signal) &&
        signal->baud < TDD_FASTEST_BAUD && !like_weather)
        signal->code = RTTY_CODE_TDD;
    if (signal->code == RTTY_CODE_AUTO)
        signal->code = near_50_baud ? RTTY_CODE_ITA2 : RTTY_CODE_US;
    const bool keeps_shift = near_50_baud || signal->code == RTTY_CODE_TDD ||
                             signal->code == RTTY_CODE_MTK2 || signal->code == RTTY_CODE_SITOR_B;
    if (signal->usos == RTTY_USOS_AUTO)
        signal->usos = keeps_shift ? RTTY_USOS_OFF : RTTY_USOS_ON;
    if (signal->stop_units == 0)
        signal->stop_units = usual_stop_units(signal);
}

bool signal_is_five_unit(const rtty_signal *signal)
{
    return signal->code != RTTY_CODE_ASCII7 && signal->code != RTTY_CODE_ASCII8 &&
           signal->code != RTTY_CODE_BYTES && !signal_is_receive_only(signal);
}

bool signal_is_morse(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_MORSE;
}

bool signal_is_same_alert(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_SAME;
}

bool signal_is_receive_only(const rtty_signal *signal)
{
    return signal_is_morse(signal) || signal_is_same_alert(signal);
}

double signal_wpm(const rtty_signal *signal)
{
    return UNIT_S_AT_1_WPM * signal->baud;
}

bool signal_is_any(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_ANY;
}

bool signal_is_sitor(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_SITOR_B;
}

bool signal_is_bytes(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_BYTES;
}

bool signal_is_text_telephone(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_TDD && signal->baud < TDD_FASTEST_BAUD;
}

unsigned signal_data_bits(const rtty_signal *signal)
{
    return signal_is_five_unit(signal) ? 5 : signal->code == RTTY_CODE_ASCII7 ? 7 : 8;
}

unsigned signal_bits(const rtty_signal *signal)
{
    return signal_data_bits(signal) + (signal->parity != RTTY_PARITY_NONE);
}

double signal_character_s(const rtty_signal *signal, unsigned code)
{
    if (!signal_is_morse(signal))
        return (1 + signal_bits(signal) + signal->stop_units) / signal->baud;
    /* Below its leading 1, each bit of a Morse code is an element: 1 for a dash, 0 for a dot. */
    double units = 0;
    for (; code > 1; code >>= 1)
        units += (code & 1 ? 3 : 1) + (code > 3);
    return units / signal->baud;
}

unsigned signal_add_parity(const rtty_signal *signal, unsigned character)
{
    const unsigned data = character & ((1U << signal_data_bits(signal)) - 1);
    bool odd_ones = false;
    for (unsigned rest = data; rest; rest &= rest - 1)
        odd_ones = !odd_ones;
    const bool set = signal->parity == RTTY_PARITY_MARK ||
                     signal->parity == (odd_ones ? RTTY_PARITY_EVEN : RTTY_PARITY_ODD);
    return data | (unsigned)set << signal_data_bits(signal);
}
