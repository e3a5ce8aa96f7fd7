#include "cw/timing.h"

#include "base/error.h"

/* The standard word, PARIS: its units within letters, and those between letters and words. */
enum { LETTER_UNITS = 31, SPACING_UNITS = 19 };

bool morse_timing_set(morse_timing *timing, const morse_style *style, rtty_error *error)
{
    if (!check_range(error, "a speed", style->wpm, MIN_WPM, MAX_WPM, "wpm") ||
        !check_range(error, "a weight", style->weight_percent, 10, 90, "percent") ||
        !check_range(error, "a ratio", style->ratio, 2, 5, ""))
        return false;
    const double overall_wpm = style->farnsworth_wpm == 0 ? style->wpm : style->farnsworth_wpm;
    if (!check_range(error, "a Farnsworth speed", overall_wpm, 1, MAX_WPM, "wpm"))
        return false;

    const double unit_s = 60 / style->wpm / (LETTER_UNITS + SPACING_UNITS);
    const double spacing_s =
        fmax(unit_s, (60 / overall_wpm - LETTER_UNITS * unit_s) / SPACING_UNITS);
    const int64_t unit_ns = seconds_to_ns(unit_s);
    const int64_t spacing_ns = seconds_to_ns(spacing_s);
    const int64_t extra_ns = seconds_to_ns(unit_s * (style->weight_percent / 50 - 1));
    *timing = (morse_timing){.dot_ns = unit_ns + extra_ns,
                             .dash_ns = llround(style->ratio * (double)unit_ns) + extra_ns,
                             .element_space_ns = unit_ns - extra_ns,
                             .letter_space_ns = 3 * spacing_ns - extra_ns,
                             .word_space_ns = 7 * spacing_ns - extra_ns};
    return true;
}
