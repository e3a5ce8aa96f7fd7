#include "message/weather/report.h"

#include <string.h>

#include "code/figures.h"

#define CALL_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define SEA_MARKER "222"

/* A land report opens with this many groups that have no indicator, but may seem to have one. */
enum { UNNUMBERED_GROUPS = 3 };
/* An air group that could be taken for a damaged 222 has at least this indicator. */
enum { MIN_INDICATOR_LIKE_MARKER = 2 };
enum { SHORTEST_CALL = 3 };

static bool opens_with(const group *each, const char *figures)
{
    return strncmp(each->figures, figures, strlen(figures)) == 0;
}

static void clear(surface_report *report, bool is_ship)
{
    *report = (surface_report){.is_ship = is_ship};
    report->time = report->latitude = report->longitude = UNKNOWN_GROUP;
    report->visibility = report->wind = UNKNOWN_GROUP;
    for (size_t i = 0; i < INDICATORS; i++)
        report->air[i] = report->sea[i] = UNKNOWN_GROUP;
}

/*
 * A group is out of order, so a figure is wrong, or this is the next report and its neighbour's end
 * was lost. Forgets the groups before it that may be either, as far back as the start of the line.
 */
static void retract(const group *groups, group **filed, size_t at)
{
    for (size_t back = 0; back < UNNUMBERED_GROUPS && at > 0 && !groups[at].opens_line; back++)
        if (filed[--at])
            *filed[at] = UNKNOWN_GROUP;
}

/* Whether a group follows a damaged 222, and would be out of order if that were an air group. */
static bool follows_damaged_marker(const group *groups, size_t at, int indicator, int last)
{
    return at > 0 && groups[at - 1].may_open_sea &&
           (indicator <= last || indicator <= MIN_INDICATOR_LIKE_MARKER);
}

/* Puts each group in its section by its indicator, which is its first figure. */
static void file_numbered(const group *groups, size_t count, surface_report *report)
{
    group *filed[MAX_GROUPS] = {0};
    group *section = report->air;
    int last = -1;
    for (size_t i = 0; i < count; i++) {
        if (!is_digit(groups[i].figures[0]))
            continue;
        const int indicator = groups[i].figures[0] - '0';
        const bool is_marker = section == report->air && opens_with(&groups[i], SEA_MARKER);
        const bool follows_marker =
            section == report->air && follows_damaged_marker(groups, i, indicator, last);
        if (is_marker || follows_marker) {
            section = report->sea;
            last = -1;
        }
        if (is_marker)
            continue;
        if (indicator <= last) {
            retract(groups, filed, i);
            return;
        }
        last = indicator;
        filed[i] = &section[indicator];
        *filed[i] = groups[i];
    }
}

/* A wind's direction is up to 36 tens of degrees, or 99 for variable. Strokes may hide it. */
static bool may_be_wind(const group *each)
{
    const double direction = read_digits(each->figures + 1, 2);
    return !(direction > 36 && direction < 99);
}

/* Reads from iihVV on. False if an indicator or the wind's direction has an impossible value. */
static bool read_observations(const group *groups, size_t count, surface_report *report)
{
    if (count == 0 || !strchr("01234/", groups->figures[0]) ||
        !strchr("1234567/", groups->figures[1]) || (count > 1 && !may_be_wind(&groups[1])))
        return false;
    report->visibility = groups[0];
    if (count > 1) {
        report->wind = groups[1];
        file_numbered(groups + 2, count - 2, report);
    }
    return true;
}

bool report_read_land(const char *text, group time, surface_report *report)
{
    group groups[MAX_GROUPS];
    const size_t count = groups_read(text, groups);
    clear(report, false);
    if (count == 0)
        return false;
    report->time = time;
    if (count_digits(groups->figures) == GROUP_FIGURES)
        memcpy(report->station, groups->figures, GROUP_FIGURES);
    return read_observations(groups + 1, count - 1, report);
}

bool report_read_ship(const char *text, surface_report *report)
{
    enum { TIME_AT, LATITUDE_AT, LONGITUDE_AT, OBSERVATIONS_AT };
    const size_t length = strcspn(text, BLANKS);
    group groups[MAX_GROUPS];
    const size_t count = groups_read(text + length, groups);
    clear(report, true);
    if (count < OBSERVATIONS_AT ||
        !(groups[LATITUDE_AT].is_damaged || opens_with(&groups[LATITUDE_AT], "99")))
        return false;
    if (length >= SHORTEST_CALL && length <= MAX_CALL_CHARACTERS &&
        strspn(text, CALL_CHARACTERS) == length)
        memcpy(report->station, text, length);
    report->time = groups[TIME_AT];
    report->latitude = groups[LATITUDE_AT];
    report->longitude = groups[LONGITUDE_AT];
    return read_observations(groups + OBSERVATIONS_AT, count - OBSERVATIONS_AT, report);
}
