#include "message/balloon/sentence.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/figures.h"

enum { CRC_POLYNOMIAL = 0x1021, CRC_START = 0xFFFF, CRC_TOP_BIT = 0x8000 };
enum { CALL_AT, COUNT_AT, TIME_AT, LATITUDE_AT, LONGITUDE_AT, ALTITUDE_AT, STANDARD_FIELDS };

unsigned sentence_crc(const char *body, size_t length)
{
    uint16_t crc = CRC_START;
    for (size_t i = 0; i < length; i++) {
        crc ^= (uint16_t)((uint8_t)body[i] << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc << 1 ^ (crc & CRC_TOP_BIT ? CRC_POLYNOMIAL : 0));
    }
    return crc;
}

size_t sentence_check_digits(const sentence *self)
{
    const char *star = strchr(self->text, '*');
    const size_t digits = star ? strspn(star + 1, "0123456789ABCDEFabcdef") : 0;
    return digits && !star[1 + digits] ? digits : 0;
}

bool sentence_passes(const sentence *self)
{
    const size_t digits = sentence_check_digits(self);
    if (digits != CRC_DIGITS && digits != XOR_DIGITS)
        return false;
    const char *body = self->text + strlen(SENTENCE_START);
    const size_t length = strcspn(body, "*");
    unsigned exclusive_or = 0;
    for (size_t i = 0; i < length; i++)
        exclusive_or ^= (uint8_t)body[i];
    return strtoul(body + length + 1, NULL, 16) ==
           (digits == CRC_DIGITS ? sentence_crc(body, length) : exclusive_or);
}

/* Trackers pad their numbers with blanks or zeros. NAN if it is anything but a plain decimal. */
static double read_decimal(const char *text)
{
    text += strspn(text, " ");
    const bool is_negative = *text == '-';
    text += is_negative || *text == '+';
    const size_t whole = count_digits(text);
    const char *fraction = text + whole + (text[whole] == '.');
    const size_t decimals = count_digits(fraction);
    const double value =
        read_digits(text, whole) +
        (decimals ? read_digits(fraction, decimals) / pow(10, (double)decimals) : 0);
    return fraction[decimals] ? NAN : is_negative ? 0 - value : value;
}

/* From DDMM.mmmm, as a GPS receiver gives it. */
static double degrees_of_minutes(double value)
{
    const double degrees = trunc(value / 100);
    const double minutes = value - 100 * degrees;
    return fabs(minutes) < 60 ? degrees + minutes / 60 : NAN;
}

static position read_position(const char *latitude, const char *longitude)
{
    position place = {read_decimal(latitude), read_decimal(longitude)};
    if (count_digits(latitude + strspn(latitude, " +-")) >= strlen("DDMM"))
        place = (position){degrees_of_minutes(place.latitude), degrees_of_minutes(place.longitude)};
    const bool is_on_earth =
        fabs(place.latitude) <= MAX_LATITUDE && fabs(place.longitude) <= MAX_LONGITUDE;
    return is_on_earth ? place : (position){NAN, NAN};
}

/* Cuts the text at its commas, up to the star. */
static size_t split(char *text, const char **parts)
{
    size_t count = 0;
    text[strcspn(text, "*")] = '\0';
    parts[count++] = text;
    for (char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        *comma = '\0';
        parts[count++] = comma + 1;
    }
    return count;
}

void sentence_report(const sentence *self, bool checked, const message_sink *sink, unsigned station)
{
    sentence shown = *self;
    /* Noise can change the case of a check's letter, and the check cannot show that. */
    for (char *each = shown.text + strcspn(shown.text, "*"); checked && *each; each++)
        *each = (char)(*each >= 'a' ? *each - 'a' + 'A' : *each);
    sentence cut = *self;
    const char *parts[SENTENCE_MOST_CHARACTERS];
    const size_t count = checked ? split(cut.text + strlen(SENTENCE_START), parts) : 0;
    for (size_t i = count; i < STANDARD_FIELDS; i++)
        parts[i] = "";
    const position place = read_position(parts[LATITUDE_AT], parts[LONGITUDE_AT]);
    /* With no position the altitude is not trusted: there is no fix, or the layout is unusual. */
    const double altitude_m = isnan(place.latitude) ? NAN : read_decimal(parts[ALTITUDE_AT]);
    const bool has_crc = sentence_check_digits(self) == CRC_DIGITS;
    const message_field fields[] = {
        truth_field("checked", "not checked", checked),
        text_field("checksum", NULL,
                   !checked  ? NULL
                   : has_crc ? "crc16"
                             : "xor"),
        text_field("call", "{}", parts[CALL_AT]),
        number_field("latitude", "latitude {}", place.latitude, DEGREE_DECIMALS + 1),
        number_field("longitude", "longitude {}", place.longitude, DEGREE_DECIMALS + 1),
        number_field("altitude_m", "{} m", altitude_m, altitude_m != round(altitude_m)),
        number_field("repaired_bits", self->repaired_bits ? "{} bit(s) repaired" : NULL,
                     self->repaired_bits, 0),
        {"fields", NULL, checked ? FIELD_TEXTS : FIELD_UNKNOWN, .texts = parts, .count = count}};
    sink->on_message(
        sink->context, station,
        &(whole_message){"ukhas", self->start_s, shown.text, true, fields, COUNT_OF(fields)});
}
