#include "words/call.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "code/ascii.h"

/* Each cost is minus the logarithm of the share of all calls that have the feature. */
#define LEADING_DIGIT_COST 3.0 /* 9A1A */
#define EXTRA_DIGIT_COST 2.5   /* S50A, DL100X */
#define STROKE_COST 3.0        /* N0CALL/P */
#define MALFORMED_COST 8.0
/* Costs by the number of letters after the digit. More than three are for special events. */
static const double suffix_costs[] = {INFINITY, 2.3, 1.2, 0.6, 4.5, 6.0, 7.0};

enum { MAX_PREFIX_LETTERS = 2, MAX_DIGITS = 4, MAX_AFFIX_LENGTH = 4, MAX_STROKES = 2 };

/* The cost of the text up to a stroke or the end, as a home call. Infinite if it is not one. */
static double home_call_cost(const char *part)
{
    const bool leading_digit = *part >= '1' && *part <= '9';
    part += leading_digit;
    const size_t prefix = strspn(part, ASCII_CAPITALS);
    const size_t digits = strspn(part + prefix, ASCII_DIGITS);
    const size_t suffix = strspn(part + prefix + digits, ASCII_CAPITALS);
    if (prefix < 1 || prefix > MAX_PREFIX_LETTERS || digits < 1 || digits > MAX_DIGITS ||
        suffix >= COUNT_OF(suffix_costs) || prefix + digits + suffix != strcspn(part, "/"))
        return INFINITY;
    return leading_digit * LEADING_DIGIT_COST + (double)(digits - 1) * EXTRA_DIGIT_COST +
           suffix_costs[suffix];
}

/* The cost of a word's form. Infinite unless one part is a home call, and any others are short. */
static double form_cost(const char *word)
{
    double home = INFINITY;
    double long_home = NAN;
    unsigned strokes = 0;
    for (const char *part = word;; strokes++) {
        const size_t length = strcspn(part, "/");
        if (length == 0 || (length > MAX_AFFIX_LENGTH && !isnan(long_home)))
            return INFINITY;
        home = fmin(home, home_call_cost(part));
        if (length > MAX_AFFIX_LENGTH)
            long_home = home_call_cost(part);
        if (!part[length])
            break;
        part += length + 1;
    }
    return strokes > MAX_STROKES ? INFINITY : isnan(long_home) ? home : long_home;
}

bool call_is_well_formed(const char *word)
{
    const size_t length = strlen(word);
    return length <= MAX_CALL_LENGTH && strspn(word, CALL_SYMBOLS) == length &&
           isfinite(form_cost(word));
}

bool call_looks_like_a_rig(const char *word)
{
    const char *rest = word + (*word != '\0'); /* a call may open with a digit */
    return strspn(rest + strcspn(rest, ASCII_DIGITS), ASCII_DIGITS) >= 3;
}

double call_log_prior(const char *word)
{
    double cost = form_cost(word);
    if (!isfinite(cost))
        cost = MALFORMED_COST;
    for (; *word; word++)
        cost += *word == '/' ? STROKE_COST : *word <= '9' ? DIGIT_COST : LETTER_COST;
    return -cost;
}
