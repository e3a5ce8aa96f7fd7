#include "audio/iq/description.h"

#include <math.h>
#include <stdbool.h>
#include <time.h>

/* Time zones lie at whole quarters of an hour, and up to 14 hours, from UTC. */
#define ZONE_STEP_S 900.0
#define FURTHEST_ZONE_S (14 * 3600.0)
/* The times in a recording's name and in its header differ by less than this. */
#define SAME_START_S 10.0

static bool is_a_zone_apart(double one_s, double other_s)
{
    const double apart_s = fabs(one_s - other_s);
    return apart_s > SAME_START_S && apart_s < FURTHEST_ZONE_S + SAME_START_S &&
           fabs(remainder(apart_s, ZONE_STEP_S)) < SAME_START_S;
}

void description_complete(description *self, const description *other)
{
    if (other->claim > self->claim)
        self->claim = other->claim;
    if (self->centre_hz == 0)
        self->centre_hz = other->centre_hz;
    if (self->start_utc_s == 0 ||
        (other->zone == ZONE_UTC && is_a_zone_apart(self->start_utc_s, other->start_utc_s))) {
        self->start_utc_s = other->start_utc_s;
        self->zone = other->zone;
    }
}

static int leap_days_up_to(int year)
{
    return year / 4 - year / 100 + year / 400;
}

static int days_in(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 ? leap_days_up_to(year) - leap_days_up_to(year - 1) : 0);
}

static bool is_between(double value, double low, double high)
{
    return value >= low && value <= high;
}

/* timegm() is not in POSIX.1-2008, and would turn the 30th of February into a day in March. */
double calendar_utc_s(const calendar_time *time)
{
    if (!is_between(time->year, 1970, 9999) || !is_between(time->month, 1, 12) ||
        !is_between(time->hour, 0, 23) || !is_between(time->minute, 0, 59) ||
        !is_between(time->second, 0, 61))
        return 0;
    const int year = (int)time->year;
    if (!is_between(time->day, 1, days_in(year, (int)time->month)))
        return 0;
    int days = 365 * (year - 1970) + leap_days_up_to(year - 1) - leap_days_up_to(1969);
    for (int month = 1; month < time->month; month++)
        days += days_in(year, month);
    return (((days + time->day - 1) * 24 + time->hour) * 60 + time->minute) * 60 + time->second;
}

double local_calendar_utc_s(const calendar_time *time)
{
    if (calendar_utc_s(time) == 0)
        return 0;
    struct tm parts = {.tm_year = (int)time->year - 1900,
                       .tm_mon = (int)time->month - 1,
                       .tm_mday = (int)time->day,
                       .tm_hour = (int)time->hour,
                       .tm_min = (int)time->minute,
                       .tm_isdst = -1};
    const double minute_s = (double)mktime(&parts);
    return minute_s >= 0 && minute_s + time->second <= LATEST_UTC_S ? minute_s + time->second : 0;
}
