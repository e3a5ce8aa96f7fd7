#include "message/position.h"

#include <string.h>

#include "code/figures.h"

/* What may stand between the latitude and the longitude, and how many such characters. */
#define BETWEEN_HALVES " \n,-/"
enum { MAX_BETWEEN = 8 };
/* Degrees, minutes and seconds. */
enum { MAX_PARTS = 3, SUBDIVISIONS = 60 };

typedef struct {
    double degrees;
    size_t degree_digits;
    unsigned parts;
    const char *end;
} angle;

/* Only the last part has decimals, after a point or a comma. */
static double read_decimals(const char **text)
{
    if (**text != '.' && **text != ',')
        return 0;
    const size_t count = count_digits(*text + 1);
    const double value = count ? read_digits(*text + 1, count) / pow(10, (double)count) : NAN;
    *text += 1 + count;
    return value;
}

/* `hemispheres` are the letters for plus and for minus. */
static bool read_angle(const char *text, const char *hemispheres, double most, angle *out)
{
    const size_t digits = count_digits(text);
    *out = (angle){digits <= 3 ? read_digits(text, digits) : NAN, digits, 1, NULL};
    text += digits;
    const char separator = *text == ' ' ? ' ' : '-';
    double unit = 1;
    for (; out->parts < MAX_PARTS && *text == separator && count_digits(text + 1) == 2; text += 3) {
        const double part = read_digits(text + 1, 2);
        unit /= SUBDIVISIONS;
        out->degrees += part < SUBDIVISIONS ? part * unit : NAN;
        out->parts++;
    }
    out->degrees += unit * read_decimals(&text);
    text += *text == ' ';
    if (!(out->degrees <= most) || (*text != hemispheres[0] && *text != hemispheres[1]))
        return false;
    if (*text == hemispheres[1])
        out->degrees = 0 - out->degrees;
    out->end = text + 1;
    return true;
}

bool position_read(const char *latitude, const char *longitude, position *place)
{
    angle north, east;
    if (!read_angle(latitude, "NS", MAX_LATITUDE, &north) || *north.end ||
        !read_angle(longitude, "EW", MAX_LONGITUDE, &east) || *east.end)
        return false;
    *place = (position){north.degrees, east.degrees};
    return true;
}

/*
 * Returns the end of the position that starts here, or NULL. The tail of a damaged latitude may
 * look like a whole one, but then it has fewer parts than the longitude, or is no word of its own.
 */
static const char *read_position(const char *text, char before, position *place)
{
    angle north, east;
    if (is_digit(before) || !read_angle(text, "NS", MAX_LATITUDE, &north) ||
        north.degree_digits != 2 || (north.parts == 1 && !strchr(" \n(", before)))
        return NULL;
    const size_t between = strspn(north.end, BETWEEN_HALVES);
    if (between > MAX_BETWEEN || !read_angle(north.end + between, "EW", MAX_LONGITUDE, &east) ||
        east.parts != north.parts || is_capital(*east.end))
        return NULL;
    *place = (position){north.degrees, east.degrees};
    return east.end;
}

size_t positions_find(const char *text, position *found)
{
    size_t count = 0;
    for (char before = ' '; *text; before = text[-1]) {
        const char *end = read_position(text, before, &found[count]);
        count += end != NULL;
        text = end ? end : text + 1;
    }
    return count;
}
