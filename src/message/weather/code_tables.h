/* The WMO's code tables for surface reports. Each takes NAN for a code that is not known. */
#ifndef MESSAGE_WEATHER_CODE_TABLES_H
#define MESSAGE_WEATHER_CODE_TABLES_H

/* Table 4377: the least visibility that the code stands for, or NAN. */
double visibility_km_of(double code);

/*
 * The weather now, in a few words, or NULL. `station_type` is ix, which says whether the code is
 * from an observer's table, 4677, or an automatic station's, 4680.
 */
const char *present_weather_of(double code, double station_type);

#endif
