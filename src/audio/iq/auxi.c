#include "audio/iq/auxi.h"

#include <stdlib.h>
#include <string.h>

#include "audio/pcm.h"
#include "base/limits.h"

/* The binary form: two Windows SYSTEMTIMEs, of the start and the end, and then the centre. */
enum { YEAR_AT = 0, MONTH_AT = 2, DAY_AT = 6, HOUR_AT = 8, MINUTE_AT = 10, SECOND_AT = 12 };
enum { MILLISECOND_AT = 14, CENTRE_AT = 32, CENTRE_BYTES = 4 };
/* SDR Console writes about a thousand characters. */
enum { XML_CHARACTERS = 16384 };

static double word_at(const unsigned char *body, size_t at)
{
    return (double)load_number(body + at, 2, false);
}

static description describe_binary(const unsigned char *body)
{
    const calendar_time start = {
        word_at(body, YEAR_AT),   word_at(body, MONTH_AT),
        word_at(body, DAY_AT),    word_at(body, HOUR_AT),
        word_at(body, MINUTE_AT), word_at(body, SECOND_AT) + word_at(body, MILLISECOND_AT) / 1e3};
    return (description){.centre_hz = (double)load_number(body + CENTRE_AT, CENTRE_BYTES, false),
                         .start_utc_s = calendar_utc_s(&start)};
}

/* Only names and numbers are wanted, so keeping the ASCII serves for UTF-8 and either UTF-16. */
static void keep_ascii(const unsigned char *body, size_t count, char text[XML_CHARACTERS])
{
    size_t length = 0;
    for (size_t i = 0; i < count && length + 1 < XML_CHARACTERS; i++)
        if (body[i] >= ' ' && body[i] <= '~')
            text[length++] = (char)body[i];
    text[length] = '\0';
}

/* The value of an attribute or element, if it is a number from 0 to `most`; else 0. */
static double number_named(const char *xml, const char *name, double most)
{
    const char *at = strstr(xml, name);
    if (!at)
        return 0;
    at += strlen(name);
    char *end = NULL;
    const double value = strtod(at + strspn(at, " =\"'>"), &end);
    return *end && strchr("\"'< ", *end) && value > 0 && value <= most ? value : 0;
}

description describe_auxi(const unsigned char *body, size_t count)
{
    char text[XML_CHARACTERS];
    keep_ascii(body, count, text);
    description said = {0};
    /* A binary record may hold a '<' by chance, but not the end of an element as well. */
    if (text[strspn(text, " ")] == '<' && (strstr(text, "/>") || strstr(text, "</")))
        said = (description){.centre_hz = number_named(text, "RadioCenterFreq", MAX_RADIO_HZ),
                             .start_utc_s = number_named(text, "UTCSeconds", LATEST_UTC_S)};
    else if (count >= CENTRE_AT + CENTRE_BYTES)
        said = describe_binary(body);
    said.claim = said.centre_hz != 0 ? CLAIMS_PERHAPS_IQ : CLAIMS_NOTHING;
    return said;
}
