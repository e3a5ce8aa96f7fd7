/*
 * How long Morse's marks and spaces are.
 *
 * A dot is one unit and a dash three. The space between elements is one unit, between letters
 * three, and between words seven, so that PARIS and its word space take 50. Weight moves the end of
 * every mark and so leaves the speed alone. Farnsworth spacing stretches only the letter and word
 * spaces, to reach a lower speed. Times are whole nanoseconds, so that they add and compare
 * exactly.
 */
#ifndef CW_TIMING_H
#define CW_TIMING_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/limits.h"
#include "rtty/error.h"

#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)
#define NEVER_NS INT64_MAX

typedef struct {
    double wpm;
    double weight_percent;
    double ratio;          /* of a dash to a dot */
    double farnsworth_wpm; /* the overall speed; 0, or no less than `wpm`, for plain spacing */
} morse_style;

#define MORSE_STYLE_DEFAULTS                                                                       \
    {                                                                                              \
        .wpm = 20, .weight_percent = 50, .ratio = 3                                                \
    }

typedef struct {
    int64_t dot_ns;
    int64_t dash_ns;
    int64_t element_space_ns;
    int64_t letter_space_ns;
    int64_t word_space_ns;
} morse_timing;

bool morse_timing_set(morse_timing *timing, const morse_style *style, rtty_error *error);

static inline int64_t seconds_to_ns(double seconds)
{
    return llround(seconds * NS_PER_S);
}

static inline double ns_to_seconds(int64_t time_ns)
{
    return (double)time_ns / NS_PER_S;
}

static inline int64_t earlier(int64_t a_ns, int64_t b_ns)
{
    return a_ns < b_ns ? a_ns : b_ns;
}

static inline int64_t later(int64_t a_ns, int64_t b_ns)
{
    return a_ns > b_ns ? a_ns : b_ns;
}

#endif
