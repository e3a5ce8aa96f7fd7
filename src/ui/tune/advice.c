#include "ui/tune/advice.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "base/numbers.h"

/* The amateur standard of 1953: tones within 10 Hz, and by good practice within 3. */
#define GOOD_HZ 3.0
#define TOLERABLE_HZ 10.0
/* A signal that is further than this from a preset is not compared with it. */
#define NEAR_PRESET_HZ 50.0
/* The answer tone of ITU-T V.25, with which a modem's handshake begins. */
#define ANSWER_TONE_HZ 2100.0
/* Static may touch full scale now and then at no cost. */
#define CLIPPED_FRACTION 0.002
#define SILENT_DB (-74.0)
#define LOW_DB (-45.0)

static const char *const tone_presets[] = {"wide", "ham", "tdd"};

static advice say(advice_grade grade, const char *format, ...) PRINTF_LIKE(2);

static advice say(advice_grade grade, const char *format, ...)
{
    advice said = {.grade = grade};
    va_list values;
    va_start(values, format);
    vsnprintf(said.text, sizeof said.text, format, values);
    va_end(values);
    return said;
}

advice advise_on_level(const findings *found, audio_level level)
{
    if (level.clipped_fraction > CLIPPED_FRACTION)
        return say(ADVICE_FAULT, "clipping: turn the level down");
    /* A software radio's samples may be scaled far down, and lose nothing by it. */
    if (found->is_iq && level.peak > 0)
        return (advice){0};
    if (level.peak < db_to_amplitude(SILENT_DB))
        return say(ADVICE_FAULT, "silent: check the source and its level");
    if (level.peak < db_to_amplitude(LOW_DB))
        return say(ADVICE_NOTE, "low: turn the level up");
    return (advice){0};
}

double tenths(double value)
{
    return round(10 * value) / 10 + 0.0;
}

bool wants_tones(const rtty_signal *wanted)
{
    return wanted->mark_hz != 0 && wanted->space_hz != 0;
}

static advice_grade grade_error(double error_hz)
{
    return fabs(error_hz) > TOLERABLE_HZ ? ADVICE_FAULT
           : fabs(error_hz) > GOOD_HZ    ? ADVICE_NOTE
                                         : ADVICE_FINE;
}

static const char *verdict(advice_grade grade)
{
    return grade == ADVICE_FAULT  ? "more than 10 Hz off"
           : grade == ADVICE_NOTE ? "more than 3 Hz off"
                                  : "within 3 Hz of";
}

static advice compare_tones(const rtty_signal *heard, const rtty_signal *standard)
{
    const double shift_hz = heard->space_hz - heard->mark_hz;
    const double standard_shift_hz = standard->space_hz - standard->mark_hz;
    if (shift_hz * standard_shift_hz < 0)
        return say(ADVICE_FAULT, "reversed: add or remove --reverse, or change sideband");
    const double mark_off_hz = heard->mark_hz - standard->mark_hz;
    const double space_off_hz = heard->space_hz - standard->space_hz;
    const advice_grade grade = grade_error(fmax(fabs(mark_off_hz), fabs(space_off_hz)));
    char cure[48] = "";
    if (fabs(shift_hz - standard_shift_hz) > 2 * TOLERABLE_HZ)
        snprintf(cure, sizeof cure, "; shift is not %.0f Hz", fabs(standard_shift_hz));
    else if (grade == ADVICE_FAULT)
        snprintf(cure, sizeof cure, "; %s the tones %.0f Hz",
                 mark_off_hz + space_off_hz > 0 ? "lower" : "raise",
                 fabs(mark_off_hz + space_off_hz) / 2);
    return say(grade, "%s %g/%g: mark %+.1f, space %+.1f%s", verdict(grade), standard->mark_hz,
               standard->space_hz, tenths(mark_off_hz), tenths(space_off_hz), cure);
}

advice advise_on_tones(const findings *found, const rtty_signal *heard)
{
    const rtty_signal *wanted = &found->wanted;
    if (found->is_iq && wanted->shift_hz == 0)
        return (advice){0};
    if (wants_tones(wanted))
        return compare_tones(heard, wanted);
    if (wanted->shift_hz != 0) {
        const double off_hz = fabs(heard->space_hz - heard->mark_hz) - fabs(wanted->shift_hz);
        return say(grade_error(off_hz), "%s %g: shift %+.1f", verdict(grade_error(off_hz)),
                   fabs(wanted->shift_hz), tenths(off_hz));
    }
    const rtty_signal exchanged = {.mark_hz = heard->space_hz, .space_hz = heard->mark_hz};
    for (size_t i = 0; i < COUNT_OF(tone_presets); i++) {
        rtty_signal preset = RTTY_SIGNAL_DEFAULTS;
        rtty_signal_preset(&preset, tone_presets[i], NULL);
        if (tones_within(heard, &preset, NEAR_PRESET_HZ) ||
            tones_within(&exchanged, &preset, NEAR_PRESET_HZ))
            return compare_tones(heard, &preset);
    }
    return (advice){0};
}

static advice compare_one_tone(double tone_hz, const rtty_signal *standard, double reach_hz)
{
    const bool is_mark = fabs(tone_hz - standard->mark_hz) <= fabs(tone_hz - standard->space_hz);
    const double standard_hz = is_mark ? standard->mark_hz : standard->space_hz;
    const advice_grade grade = grade_error(tone_hz - standard_hz);
    if (fabs(tone_hz - standard_hz) > reach_hz)
        return (advice){0};
    return say(grade, "%s %g: %s %+.1f", verdict(grade), standard_hz, is_mark ? "mark" : "space",
               tenths(tone_hz - standard_hz));
}

advice advise_on_steady_tone(const findings *found, double tone_hz)
{
    if (found->is_iq)
        return (advice){0};
    if (wants_tones(&found->wanted))
        return compare_one_tone(tone_hz, &found->wanted, INFINITY);
    if (fabs(tone_hz - ANSWER_TONE_HZ) < TOLERABLE_HZ)
        return say(ADVICE_FINE, "the answer tone of a telephone modem or a fax");
    advice said = {0};
    for (size_t i = 0; i < COUNT_OF(tone_presets) && !*said.text; i++) {
        rtty_signal preset = RTTY_SIGNAL_DEFAULTS;
        rtty_signal_preset(&preset, tone_presets[i], NULL);
        said = compare_one_tone(tone_hz, &preset, NEAR_PRESET_HZ);
    }
    return said;
}

const heard_signal *signal_of_interest(const findings *found, bool on_air_only)
{
    const rtty_signal *wanted = &found->wanted;
    const heard_signal *best = NULL;
    double best_merit = -INFINITY;
    for (size_t i = 0; i < found->roll.count; i++) {
        const heard_signal *each = &found->roll.signals[i];
        const double off_hz =
            each->latest.mark_hz + each->latest.space_hz - wanted->mark_hz - wanted->space_hz;
        const double merit = wants_tones(wanted) ? -fabs(off_hz) : each->snr_db;
        if (merit > best_merit && (each->on_air || !on_air_only)) {
            best = each;
            best_merit = merit;
        }
    }
    return best;
}
