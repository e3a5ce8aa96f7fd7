/*
 * Which group is which in a surface report: SYNOP from land, WMO FM 12, or SHIP, FM 13.
 *
 *     AAXX YYGGi  IIiii                  iihVV Nddff 1sTTT 2sTTT 3PPPP 4PPPP 5appp ...
 *     BBXX        CALL YYGGi 99LLL QLLLL iihVV Nddff ...  222Dv 0sTTT 1PPHH 2PPHH ...
 *
 * The first groups are known by their places, and the rest by their first figures, which rise.
 */
#ifndef MESSAGE_WEATHER_REPORT_H
#define MESSAGE_WEATHER_REPORT_H

#include "message/weather/groups.h"

enum { MAX_CALL_CHARACTERS = 9, INDICATORS = 10 };

/* A group that is missing or damaged is all strokes, as one that was not observed is. */
typedef struct {
    bool is_ship;
    char station[MAX_CALL_CHARACTERS + 1]; /* its five figures or its call; "" if in doubt */
    group time, latitude, longitude, visibility, wind;
    group air[INDICATORS], sea[INDICATORS]; /* sections 1 and 2, by their first figures */
} surface_report;

/*
 * Each reads text as groups_read() does, from the station on. They are false if it is too short to
 * be a report, or is not laid out as one. `time` is the group after AAXX.
 */
bool report_read_land(const char *text, group time, surface_report *report);
bool report_read_ship(const char *text, surface_report *report);

#endif
