/* The system's two clocks: one for deadlines, and the time of day for logs. */
#ifndef SYS_CLOCK_H
#define SYS_CLOCK_H

/* A clock that never steps. */
double monotonic_s(void);
/*
 * Sleeps until a time of monotonic_s(), so that one late waking does not delay the next. Unlike
 * wait_seconds(), it ignores an interrupt, so the code that cleans up after one can use it.
 */
void sleep_until_s(double deadline_s);

/* Seconds since 1970. */
double utc_now_s(void);

typedef struct {
    char text[32];
} utc_stamp;

/* Such as "2026-01-31T18:04:05Z"; empty for a time beyond the calendar. */
utc_stamp utc_stamp_of(double utc_s);

typedef struct {
    char text[32];
} offset_stamp;

/* A time from the start of a recording, such as "01:02:03.4". */
offset_stamp offset_stamp_of(double offset_s);

#endif
