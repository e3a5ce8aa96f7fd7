#include "audio/iq/description.h"

void description_complete(description *self, const description *other)
{
    if (other->claim > self->claim)
        self->claim = other->claim;
    if (self->centre_hz == 0)
        self->centre_hz = other->centre_hz;
    if (self->start_utc_s == 0) {
        self->start_utc_s = other->start_utc_s;
        self->start_may_be_local = other->start_may_be_local;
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
