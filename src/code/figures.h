/* Reads numbers from received text, whatever the locale. NAN stands for a bad number. */
#ifndef CODE_FIGURES_H
#define CODE_FIGURES_H

#include <math.h>
#include <stddef.h>

#include "code/ascii.h"

static inline size_t count_digits(const char *text)
{
    size_t count = 0;
    while (is_digit(text[count]))
        count++;
    return count;
}

/* The value of the first `count` characters: NAN if `count` is 0, or any is not a digit. */
static inline double read_digits(const char *text, size_t count)
{
    double value = count ? 0 : NAN;
    for (size_t i = 0; i < count; i++) {
        if (!is_digit(text[i]))
            return NAN;
        value = 10 * value + (text[i] - '0');
    }
    return value;
}

/* Returns `value` if it lies from `low` to `high`, and otherwise NAN. */
static inline double only_within(double value, double low, double high)
{
    return value >= low && value <= high ? value : NAN;
}

#endif
