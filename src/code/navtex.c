#include "code/navtex.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "code/ascii.h"

/* These cannot be turned off: navigational and weather warnings, and search and rescue. */
#define VITAL_SUBJECTS "ABDL"

enum { STATION_AT = sizeof NAVTEX_START, SUBJECT_AT, TENS_AT, UNITS_AT };

bool navtex_may_be_header(const char *text, size_t length)
{
    static const char start[] = NAVTEX_START " ";
    size_t lost = 0;
    for (size_t i = 0; i < length; i++) {
        if (i < STATION_AT ? text[i] != start[i] && (text[i] != '*' || ++lost > 1)
                           : text[i] == '\n')
            return false;
    }
    return true;
}

navtex_header navtex_read_header(const char *text)
{
    navtex_header header = {.number = -1};
    if (is_capital(text[STATION_AT]))
        header.station = text[STATION_AT];
    if (is_capital(text[SUBJECT_AT]))
        header.subject = text[SUBJECT_AT];
    if (is_digit(text[TENS_AT]) && is_digit(text[UNITS_AT]))
        header.number = 10 * (text[TENS_AT] - '0') + text[UNITS_AT] - '0';
    return header;
}

bool navtex_has_ended(const char *text, size_t length)
{
    const size_t letters = strlen(NAVTEX_END);
    if (length < NAVTEX_HEADER_LENGTH + letters)
        return false;
    const char *last = text + length - letters;
    size_t right = 0;
    for (size_t i = 0; i < letters; i++)
        right += last[i] == NAVTEX_END[i];
    return right == letters ||
           (right == letters - 1 && memchr(last, '*', letters) && last[-1] == '\n');
}

const char *navtex_subject_name(char subject)
{
    static const char *const names[NAVTEX_LETTERS] = {['A' - 'A'] = "navigational warning",
                                                      ['B' - 'A'] = "weather warning",
                                                      ['C' - 'A'] = "ice report",
                                                      ['D' - 'A'] = "search and rescue",
                                                      ['E' - 'A'] = "forecast",
                                                      ['F' - 'A'] = "pilot service",
                                                      ['L' - 'A'] = "navigational warning",
                                                      ['Z' - 'A'] = "nothing on hand"};
    return is_capital(subject) ? names[subject - 'A'] : NULL;
}

static bool may_be_among(char letter, navtex_letters set)
{
    return !letter || (set >> (letter - 'A') & 1);
}

bool navtex_is_chosen(navtex_header header, navtex_letters stations, navtex_letters subjects)
{
    return header.number == 0 ||
           (may_be_among(header.station, stations) &&
            (may_be_among(header.subject, subjects) || strchr(VITAL_SUBJECTS, header.subject)));
}

static bool has_identity(navtex_header header)
{
    return header.station && header.subject && header.number > 0;
}

static uint32_t minute_of(double time_s)
{
    return 1 + (uint32_t)clamp(time_s / 60, 0, INT32_MAX);
}

void navtex_remember(navtex_memory *self, navtex_header header, double error_share, double time_s)
{
    if (!has_identity(header) || error_share > 0)
        return;
    uint32_t *last_minute =
        &self->minute[header.station - 'A'][header.subject - 'A'][header.number];
    *last_minute = minute_of(time_s) > *last_minute ? minute_of(time_s) : *last_minute;
}

bool navtex_is_repeat(const navtex_memory *self, navtex_header header, double time_s)
{
    if (!has_identity(header))
        return false;
    const uint32_t last_minute =
        self->minute[header.station - 'A'][header.subject - 'A'][header.number];
    return last_minute && minute_of(time_s) < last_minute + NAVTEX_REMEMBERED_S / 60;
}
