#include "message/weather/code_tables.h"

#include <math.h>
#include <stddef.h>

enum { FIRST_STATION_TYPE = 1, AUTOMATIC_TABLE_TYPE = 7 };

double visibility_km_of(double code)
{
    static const double at_sea_km[] = {0, 0.05, 0.2, 0.5, 1, 2, 4, 10, 20, 50}; /* codes 90 to 99 */
    if (code <= 50)
        return code / 10;
    if (code >= 56 && code <= 80)
        return code - 50;
    if (code >= 81 && code <= 89)
        return 30 + 5 * (fmin(code, 88) - 80); /* 89 is anything over 70 km */
    return code >= 90 && code <= 99 ? at_sea_km[(size_t)code - 90] : NAN;
}

/* A row covers the codes from the end of the row before, up to `last`. NULL is a reserved code. */
typedef struct {
    int last;
    const char *words;
} code_range;

static const code_range observed[] = {{3, "no significant weather"},
                                      {4, "smoke"},
                                      {5, "haze"},
                                      {9, "dust or sand"},
                                      {10, "mist"},
                                      {12, "shallow fog"},
                                      {13, "lightning"},
                                      {16, "precipitation in sight"},
                                      {17, "thunder"},
                                      {18, "squalls"},
                                      {19, "funnel cloud"},
                                      {20, "recent drizzle"},
                                      {21, "recent rain"},
                                      {22, "recent snow"},
                                      {23, "recent rain and snow"},
                                      {24, "recent freezing rain"},
                                      {27, "recent showers"},
                                      {28, "recent fog"},
                                      {29, "recent thunderstorm"},
                                      {35, "duststorm or sandstorm"},
                                      {39, "drifting or blowing snow"},
                                      {40, "fog in sight"},
                                      {49, "fog"},
                                      {55, "drizzle"},
                                      {57, "freezing drizzle"},
                                      {59, "drizzle and rain"},
                                      {61, "slight rain"},
                                      {63, "moderate rain"},
                                      {65, "heavy rain"},
                                      {67, "freezing rain"},
                                      {69, "rain and snow"},
                                      {71, "slight snow"},
                                      {73, "moderate snow"},
                                      {75, "heavy snow"},
                                      {78, "ice crystals or snow grains"},
                                      {79, "ice pellets"},
                                      {82, "rain showers"},
                                      {84, "showers of rain and snow"},
                                      {86, "snow showers"},
                                      {90, "hail showers"},
                                      {94, "precipitation after a thunderstorm"},
                                      {99, "thunderstorm"}};

static const code_range automatic[] = {{3, "no significant weather"},
                                       {5, "haze, smoke or dust"},
                                       {9, NULL},
                                       {10, "mist"},
                                       {11, "ice crystals"},
                                       {12, "lightning"},
                                       {17, NULL},
                                       {18, "squalls"},
                                       {19, NULL},
                                       {20, "recent fog"},
                                       {25, "recent precipitation"},
                                       {26, "recent thunderstorm"},
                                       {29, "blowing snow or sand"},
                                       {35, "fog"},
                                       {39, NULL},
                                       {48, "precipitation"},
                                       {49, NULL},
                                       {53, "drizzle"},
                                       {56, "freezing drizzle"},
                                       {58, "drizzle and rain"},
                                       {59, NULL},
                                       {63, "rain"},
                                       {66, "freezing rain"},
                                       {68, "rain and snow"},
                                       {69, NULL},
                                       {73, "snow"},
                                       {76, "ice pellets"},
                                       {78, "ice crystals or snow grains"},
                                       {79, NULL},
                                       {80, "showers"},
                                       {84, "rain showers"},
                                       {87, "snow showers"},
                                       {88, NULL},
                                       {89, "hail"},
                                       {96, "thunderstorm"},
                                       {98, NULL},
                                       {99, "tornado"}};

const char *present_weather_of(double code, double station_type)
{
    if (!(code <= 99 && station_type >= FIRST_STATION_TYPE && station_type <= AUTOMATIC_TABLE_TYPE))
        return NULL;
    const code_range *row = station_type == AUTOMATIC_TABLE_TYPE ? automatic : observed;
    while (row->last < code)
        row++;
    return row->words;
}
