#include "message/weather/observations.h"

#include <string.h>

#include "base/numbers.h"
#include "code/figures.h"
#include "message/weather/code_tables.h"

#define KNOT_M_S (1852.0 / 3600)
/* These lie beyond the world's records, so a value outside them is an error. */
#define COLDEST_C (-95.0)
#define HOTTEST_C 65.0
#define LOWEST_HPA 500.0
#define HIGHEST_HPA 1099.9

/* The first figures of the numbered groups, in the air's section and in the sea's. */
enum { HIGH_WIND, TEMPERATURE, DEW_POINT, STATION_PRESSURE, PRESSURE, TENDENCY, WEATHER = 7 };
enum { SEA_TEMPERATURE, MEASURED_WAVES, WIND_WAVES, SWELL_DIRECTION, SWELL, EXACT_WAVES = 7 };
/* As a wind's speed, 99 means that group 00fff has it. As a period, it means a confused sea. */
enum { OFF_THE_SCALE = 99 };

/* The number in some figures of a group, counted from 0; NAN if any is a stroke. */
static double value_in(const group *from, size_t first, size_t count)
{
    return read_digits(from->figures + first, count);
}

/* Negated if `code` is among `minus`, and NAN unless it is among those or `plus`. */
static double with_sign(double value, char code, const char *plus, const char *minus)
{
    return strchr(plus, code) ? value : strchr(minus, code) ? 0 - value : NAN;
}

static double temperature_c(const group *from, const char *plus, const char *minus)
{
    return only_within(with_sign(value_in(from, 2, 3) / 10, from->figures[1], plus, minus),
                       COLDEST_C, HOTTEST_C);
}

/* It is sent in tenths of a hectopascal, without the figure for thousands. */
static double pressure_hpa(const group *from)
{
    const double hpa = value_in(from, 1, 4) / 10;
    return only_within(from->figures[1] == '0' ? 1000 + hpa : hpa, LOWEST_HPA, HIGHEST_HPA);
}

/* A high station sends a standard pressure's height in this group instead, and that is not read. */
static double sea_level_hpa(const group *from)
{
    return strchr("09", from->figures[1]) ? pressure_hpa(from) : NAN;
}

/* 00 is a calm, and 99 variable. */
static double direction_deg(const group *from, size_t first)
{
    return 10 * only_within(value_in(from, first, 2), 1, 36);
}

static double wind_m_s(const surface_report *report)
{
    double speed = value_in(&report->wind, 3, 2);
    const group *high = &report->air[HIGH_WIND];
    if (speed == OFF_THE_SCALE)
        speed = high->figures[1] == '0' ? value_in(high, 2, 3) : NAN;
    const char unit = report->time.figures[4];
    return strchr("01", unit) ? speed : strchr("34", unit) ? speed * KNOT_M_S : NAN;
}

static double period_s(const group *waves)
{
    return only_within(value_in(waves, 1, 2), 0, OFF_THE_SCALE - 1);
}

static double height_m(const group *waves)
{
    return value_in(waves, 3, 2) / 2;
}

static const group *best_waves(const surface_report *report)
{
    const group *measured = &report->sea[MEASURED_WAVES];
    return isnan(height_m(measured)) ? &report->sea[WIND_WAVES] : measured;
}

static double wave_height_m(const surface_report *report)
{
    const group *exact = &report->sea[EXACT_WAVES];
    const double exact_m = exact->figures[1] == '0' ? value_in(exact, 2, 3) / 10 : NAN;
    return isnan(exact_m) ? height_m(best_waves(report)) : exact_m;
}

/* The quadrant is 1 for north-east, and goes round by south-east, 3, to north-west, 7. */
static position position_of_ship(const surface_report *report)
{
    const char quadrant = report->longitude.figures[0];
    const position where = {
        with_sign(value_in(&report->latitude, 2, 3) / 10, quadrant, "17", "35"),
        with_sign(value_in(&report->longitude, 1, 4) / 10, quadrant, "13", "57")};
    return (position){only_within(where.latitude, -MAX_LATITUDE, MAX_LATITUDE),
                      only_within(where.longitude, -MAX_LONGITUDE, MAX_LONGITUDE)};
}

static place place_of(const surface_report *report, const place_list *places)
{
    if (report->is_ship)
        return (place){NULL, position_of_ship(report)};
    const double index = read_digits(report->station, GROUP_FIGURES);
    const place *listed = isnan(index) ? NULL : place_list_find(places, (unsigned)index);
    return listed ? *listed : (place){NULL, {NAN, NAN}};
}

observations observations_of(const surface_report *report, const place_list *places)
{
    const group *air = report->air;
    const group *sea = report->sea;
    const place site = place_of(report, places);
    const int decimals = report->is_ship ? 1 : 3; /* tenths of a degree, or minutes */
    const double visibility_km = visibility_km_of(value_in(&report->visibility, 3, 2));
    const double weather = value_in(&air[WEATHER], 1, 2);
    const double humidity =
        air[DEW_POINT].figures[1] == '9' ? value_in(&air[DEW_POINT], 2, 3) : NAN;
    const double change_hpa =
        with_sign(value_in(&air[TENDENCY], 2, 3) / 10, air[TENDENCY].figures[1], "01234", "5678");
    return (observations){{
        text_field("station", "{}", report->station),
        text_field("name", "{}", site.name),
        number_field("latitude", "latitude {}", site.where.latitude, decimals),
        number_field("longitude", "longitude {}", site.where.longitude, decimals),
        number_field("day", "day {}", only_within(value_in(&report->time, 0, 2), 1, 31), 0),
        number_field("hour", "{} UTC", only_within(value_in(&report->time, 2, 2), 0, 23), 0),
        number_field("wind_m_s", "wind {} m/s", wind_m_s(report), 1),
        number_field("wind_from_deg", "from {}°", direction_deg(&report->wind, 1), 0),
        number_field("temperature_c", "{} °C", temperature_c(&air[TEMPERATURE], "0", "1"), 1),
        number_field("dew_point_c", "dew point {} °C", temperature_c(&air[DEW_POINT], "0", "1"), 1),
        number_field("humidity_percent", "humidity {} %", only_within(humidity, 0, 100), 0),
        number_field("pressure_hpa", "{} hPa", sea_level_hpa(&air[PRESSURE]), 1),
        number_field("station_pressure_hpa", NULL, pressure_hpa(&air[STATION_PRESSURE]), 1),
        number_field("pressure_change_hpa", "change {} hPa in 3 h", change_hpa, 1),
        number_field("visibility_km", "visibility {} km", visibility_km,
                     visibility_km >= 5 ? 0 : 2),
        number_field("cloud_oktas", "cloud {}/8", only_within(value_in(&report->wind, 0, 1), 0, 8),
                     0),
        number_field("weather_code", NULL, weather, 0),
        text_field("weather", "{}",
                   present_weather_of(weather, value_in(&report->visibility, 1, 1))),
        number_field("sea_temperature_c", "sea {} °C",
                     temperature_c(&sea[SEA_TEMPERATURE], "0246", "1357"), 1),
        number_field("wave_height_m", "waves {} m", wave_height_m(report), 1),
        number_field("wave_period_s", "wave period {} s", period_s(best_waves(report)), 0),
        number_field("swell_height_m", "swell {} m", height_m(&sea[SWELL]), 1),
        number_field("swell_period_s", "swell period {} s", period_s(&sea[SWELL]), 0),
        number_field("swell_from_deg", "swell from {}°", direction_deg(&sea[SWELL_DIRECTION], 1),
                     0),
    }};
}
