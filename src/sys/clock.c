#include "sys/clock.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

static double read_clock_s(clockid_t which)
{
    struct timespec now;
    clock_gettime(which, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double monotonic_s(void)
{
    return read_clock_s(CLOCK_MONOTONIC);
}

void sleep_until_s(double deadline_s)
{
    double left_s;
    while ((left_s = deadline_s - monotonic_s()) > 0) {
        const struct timespec left = {(time_t)left_s, (long)(fmod(left_s, 1) * 1e9)};
        nanosleep(&left, NULL);
    }
}

double utc_now_s(void)
{
    return read_clock_s(CLOCK_REALTIME);
}

utc_stamp utc_stamp_of(double utc_s)
{
    const time_t then = (time_t)utc_s;
    struct tm parts;
    utc_stamp stamp;
    if (!gmtime_r(&then, &parts) ||
        !strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%SZ", &parts))
        stamp.text[0] = '\0';
    return stamp;
}

offset_stamp offset_stamp_of(double offset_s)
{
    const long long tenths = llround(10 * offset_s);
    offset_stamp stamp;
    snprintf(stamp.text, sizeof stamp.text, "%02lld:%02lld:%02lld.%lld", tenths / 36000,
             tenths / 600 % 60, tenths / 10 % 60, tenths % 10);
    return stamp;
}
