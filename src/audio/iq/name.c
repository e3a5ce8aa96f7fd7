#include "audio/iq/name.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"

/*
 * %Y, %m, %d, %H, %M and %S are as in strftime(); %f is the frequency in Hz, %k the same in kHz,
 * and %r the sample rate. One * stands for any text. The first row that fits counts.
 */
static const struct {
    const char *pattern;
    iq_claim claim;
    clock_zone zone;
} recorders[] = {
    {"SDRSharp_%Y%m%d_%H%M%SZ_%fHz_IQ", CLAIMS_IQ, ZONE_UTC},
    {"SDRSharp_%Y%m%d_%H%M%SZ_%kkHz_IQ", CLAIMS_IQ, ZONE_UTC},
    {"HDSDR_%Y%m%d_%H%M%SZ_%kkHz_RF", CLAIMS_IQ, ZONE_UTC},
    {"_%Y%m%d_%H%M%SZ_*Hz_AF", CLAIMS_AUDIO, ZONE_UTC}, /* SDR# and HDSDR */
    {"SDRuno_%Y%m%d_%H%M%SZ_%kkHz", CLAIMS_IQ, ZONE_UTC},
    {"SDRconnect_IQ_%Y%m%d_%H%M%S_%fHz", CLAIMS_IQ, ZONE_UTC},
    {"baseband_%fHz_%H-%M-%S_%d-%m-%Y", CLAIMS_IQ, ZONE_EITHER}, /* SDR++ */
    {"audio_%fHz_%H-%M-%S_%d-%m-%Y", CLAIMS_AUDIO, ZONE_EITHER},
    {"AirSpy_%Y%m%d_%H%M%SZ_%kkHz_IQ", CLAIMS_IQ, ZONE_LOCAL}, /* in spite of the Z */
    {"gqrx_%Y%m%d_%H%M%S_%f_%r_fc", CLAIMS_IQ, ZONE_UTC},
    {"%Y%m%dT%H%M%SZ_%f*_iq.", CLAIMS_IQ, ZONE_UTC},  /* kiwirecorder, perhaps with the station */
    {"%Y-%m-%dT%H_%M_%S_", CLAIMS_NOTHING, ZONE_UTC}, /* SDRangel, whose auxi has local time */
};

typedef struct {
    calendar_time time;
    double hz, khz, rate_hz;
} name_fields;

/* Enough for any radio frequency in Hz. */
enum { MAX_DIGITS = 12 };

/* Returns what follows the number, or NULL if there is none. */
static const char *take_field(char letter, const char *text, name_fields *fields)
{
    static const char letters[] = "YmdHMSfkr";
    static const size_t widths[] = {4, 2, 2, 2, 2, 2, 0, 0, 0}; /* 0 for any */
    calendar_time *time = &fields->time;
    double *const values[] = {&time->year, &time->month,  &time->day,
                              &time->hour, &time->minute, &time->second,
                              &fields->hz, &fields->khz,  &fields->rate_hz};
    const size_t which = (size_t)(strchr(letters, letter) - letters);
    const size_t digits = strspn(text, "0123456789");
    const size_t width = widths[which] ? widths[which] : digits;
    if (width == 0 || width > min_size(digits, MAX_DIGITS))
        return NULL;
    *values[which] = 0;
    for (size_t i = 0; i < width; i++)
        *values[which] = 10 * *values[which] + (text[i] - '0');
    return text + width;
}

/* Matches up to a * or the pattern's end. Returns the rest of the text, or NULL. */
static const char *match_here(const char *pattern, const char *text, name_fields *fields)
{
    for (; text && *pattern && *pattern != '*'; pattern++)
        if (*pattern == '%')
            text = take_field(*++pattern, text, fields);
        else
            text = tolower((uint8_t)*text) == tolower((uint8_t)*pattern) ? text + 1 : NULL;
    return text;
}

static const char *match_anywhere(const char *pattern, const char *text, name_fields *fields)
{
    const char *rest = NULL;
    while (*text && !rest)
        rest = match_here(pattern, text++, fields);
    return rest;
}

/* The index of the row of `recorders` that fits the name, or the count of rows if none does. */
static size_t find_recorder(const char *path, name_fields *fields)
{
    const char *slash = strrchr(path, '/');
    for (size_t row = 0; row < COUNT_OF(recorders); row++) {
        *fields = (name_fields){0};
        const char *star = strchr(recorders[row].pattern, '*');
        const char *rest = match_anywhere(recorders[row].pattern, slash ? slash + 1 : path, fields);
        if (rest && (!star || match_anywhere(star + 1, rest, fields)))
            return row;
    }
    return COUNT_OF(recorders);
}

description describe_name(const char *path)
{
    name_fields fields;
    const size_t row = find_recorder(path, &fields);
    if (row == COUNT_OF(recorders))
        return (description){0};
    const double centre_hz = fields.hz + 1e3 * fields.khz;
    description said = {.claim = recorders[row].claim,
                        .centre_hz = centre_hz <= MAX_RADIO_HZ ? centre_hz : 0,
                        .start_utc_s = calendar_utc_s(&fields.time),
                        .zone = recorders[row].zone};
    const double if_local_s = local_calendar_utc_s(&fields.time);
    if (said.zone != ZONE_UTC && if_local_s != said.start_utc_s) {
        said.start_utc_s = if_local_s;
        said.zone = ZONE_LOCAL;
    }
    return said;
}

unsigned gqrx_rate_hz(const char *path)
{
    name_fields fields;
    const bool fits = find_recorder(path, &fields) < COUNT_OF(recorders);
    return fits ? (unsigned)fmin(fields.rate_hz, UINT_MAX) : 0;
}
