#include "audio/iq/sigmf.h"

#include <ctype.h>
#include <jansson.h>
#include <string.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"

/* A double holds every whole number up to here. */
#define LAST_SAMPLE 0x1p53
/* Times may be given to the second, so two that agree may still differ by up to this. */
#define SAME_TIME_S 1.0

/* Such as "cf32_le": complex or real, the kind of number, and the order of its bytes. */
static bool parse_datatype(const char *text, pcm_format *format)
{
    static const struct {
        const char *name;
        pcm_encoding encoding;
        unsigned bytes;
    } kinds[] = {
        {"f64", PCM_FLOAT, 8},    {"f32", PCM_FLOAT, 4},   {"i32", PCM_SIGNED, 4},
        {"i16", PCM_SIGNED, 2},   {"i8", PCM_SIGNED, 1},   {"u32", PCM_UNSIGNED, 4},
        {"u16", PCM_UNSIGNED, 2}, {"u8", PCM_MID_RISE, 1},
    };
    if (*text != 'c' && *text != 'r')
        return false;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strncmp(text + 1, kinds[i].name, strlen(kinds[i].name)) != 0)
            continue;
        const char *order = text + 1 + strlen(kinds[i].name);
        *format = (pcm_format){.encoding = kinds[i].encoding,
                               .sample_bytes = kinds[i].bytes,
                               .big_endian = strcmp(order, "_be") == 0,
                               .channels = *text == 'c' ? 2 : 1};
        return format->big_endian || strcmp(order, "_le") == 0 || (!*order && kinds[i].bytes == 1);
    }
    return false;
}

/* Reads `count` digits, and skips one of `separators` after them. NAN if there are too few. */
static double take_digits(const char **text, size_t count, const char *separators)
{
    if (strspn(*text, "0123456789") < count)
        return NAN;
    double value = 0;
    while (count-- > 0)
        value = 10 * value + (*(*text)++ - '0');
    *text += **text && strchr(separators, **text);
    return value;
}

/*
 * Reads a time in the form of RFC 3339, such as "2026-01-02T03:04:05.678Z", or returns 0. SigMF
 * allows only the zone Z, but Python writes "+00:00" or nothing.
 */
static double parse_datetime(const char *text)
{
    calendar_time time;
    time.year = take_digits(&text, 4, "-");
    time.month = take_digits(&text, 2, "-");
    time.day = take_digits(&text, 2, "Tt ");
    time.hour = take_digits(&text, 2, ":");
    time.minute = take_digits(&text, 2, ":");
    time.second = take_digits(&text, 2, ".");
    for (int place = 1; isdigit((uint8_t)*text); place++)
        time.second += take_digits(&text, 1, "") * pow(10, -place);
    double ahead_s = 0;
    if (*text == '+' || *text == '-') {
        const double minute_s = *text++ == '+' ? 60 : -60;
        const double hours = take_digits(&text, 2, ":");
        ahead_s = (60 * hours + take_digits(&text, 2, "")) * minute_s;
    } else if (*text == 'Z' || *text == 'z') {
        text++;
    }
    const double local_s = calendar_utc_s(&time);
    return *text || local_s == 0 || isnan(ahead_s) ? 0 : local_s - ahead_s;
}

/* Leaves *value alone if the key is absent. */
static bool get_number(const json_t *object, const char *key, double low, double high,
                       double *value, rtty_error *error)
{
    const json_t *item = json_object_get(object, key);
    if (!item)
        return true;
    *value = json_number_value(item);
    return (json_is_number(item) && *value >= low && *value <= high) ||
           failure(error, "%s must be a number from %.0f to %.0f", key, low, high);
}

static bool parse_dataset(const json_t *global, sigmf_meta *meta, rtty_error *error)
{
    const json_t *item = json_object_get(global, "core:dataset");
    const char *name = item ? json_string_value(item) : "";
    if (!name || strlen(name) >= sizeof meta->dataset || strpbrk(name, "/\\"))
        return failure(error, "core:dataset must be the name of a file in the same folder");
    memcpy(meta->dataset, name, strlen(name) + 1);
    double trailing_bytes = 0;
    if (!get_number(global, "core:trailing_bytes", 0, LAST_SAMPLE, &trailing_bytes, error))
        return false;
    meta->trailing_bytes = (uint64_t)trailing_bytes;
    return true;
}

static bool parse_global(const json_t *global, sigmf_meta *meta, rtty_error *error)
{
    const char *datatype = json_string_value(json_object_get(global, "core:datatype"));
    if (!datatype || !parse_datatype(datatype, &meta->format))
        return failure(error, "\"global\" needs a core:datatype such as cf32_le, ci16_le or cu8");
    double channels = 1;
    if (!get_number(global, "core:num_channels", 1, MAX_CHANNELS, &channels, error))
        return false;
    meta->said.claim = *datatype == 'c' ? CLAIMS_IQ : CLAIMS_AUDIO;
    if (meta->said.claim == CLAIMS_IQ && channels != 1)
        return failure(error, "core:num_channels must be 1 for I/Q");
    meta->format.channels *= (unsigned)channels;
    return get_number(global, "core:sample_rate", MIN_RATE_HZ, MAX_IQ_RATE_HZ, &meta->rate_hz,
                      error);
}

static void take_datetime(const char *text, double first_sample, sigmf_meta *meta,
                          double *last_start_s)
{
    const double utc_s = text ? parse_datetime(text) : 0;
    if (utc_s == 0 || (first_sample != 0 && meta->rate_hz == 0))
        return;
    const double start_s = fmax(utc_s - (first_sample == 0 ? 0 : first_sample / meta->rate_hz), 0);
    if (meta->said.start_utc_s == 0)
        meta->said.start_utc_s = start_s;
    else
        meta->clock_jumps += fabs(start_s - *last_start_s) > SAME_TIME_S;
    *last_start_s = start_s;
}

/* What one capture needs to know of those before it. */
typedef struct {
    double offset;       /* the number of the file's first sample */
    double last_start_s; /* that sample's time, by the latest capture that gave one */
} capture_context;

static bool parse_capture(const json_t *capture, capture_context *context, sigmf_meta *meta,
                          rtty_error *error)
{
    description *said = &meta->said;
    double number = context->offset;
    double header_bytes = 0;
    double centre_hz = said->centre_hz;
    if (!json_is_object(capture))
        return failure(error, "each capture must be an object");
    if (!get_number(capture, "core:sample_start", 0, LAST_SAMPLE, &number, error) ||
        !get_number(capture, "core:header_bytes", 0, LAST_SAMPLE, &header_bytes, error) ||
        !get_number(capture, "core:frequency", -MAX_RADIO_HZ, MAX_RADIO_HZ, &centre_hz, error))
        return false;
    /* Some writers count from the start of the file, whatever offset they give. */
    if (number < context->offset)
        context->offset = 0;
    const double first_sample = number - context->offset;
    if (header_bytes != 0 && first_sample != 0)
        return failure(error, "only a capture at the start of the file may have core:header_bytes");
    meta->header_bytes += (uint64_t)header_bytes;
    if (said->centre_hz == 0)
        said->centre_hz = centre_hz;
    else if (centre_hz != said->centre_hz && meta->retune_frame == 0)
        meta->retune_frame = (uint64_t)first_sample;

    take_datetime(json_string_value(json_object_get(capture, "core:datetime")), first_sample, meta,
                  &context->last_start_s);
    return true;
}

static bool parse_root(const json_t *root, sigmf_meta *meta, rtty_error *error)
{
    const json_t *global = json_object_get(root, "global");
    capture_context context = {0};
    if (!parse_global(global, meta, error) || !parse_dataset(global, meta, error) ||
        !get_number(global, "core:offset", 0, LAST_SAMPLE, &context.offset, error))
        return false;
    const json_t *captures = json_object_get(root, "captures");
    if (captures && !json_is_array(captures))
        return failure(error, "\"captures\" must be an array");
    for (size_t i = 0; i < json_array_size(captures); i++)
        if (!parse_capture(json_array_get(captures, i), &context, meta, error))
            return false;
    return true;
}

bool sigmf_parse(const void *bytes, size_t count, const char *name, sigmf_meta *meta,
                 rtty_error *error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    const size_t mark_bytes = sizeof byte_order_mark - 1;
    const size_t skipped =
        count >= mark_bytes && memcmp(bytes, byte_order_mark, mark_bytes) == 0 ? mark_bytes : 0;
    *meta = (sigmf_meta){0};
    json_error_t fault;
    json_t *root = json_loadb(count ? (const char *)bytes + skipped : "", count - skipped,
                              JSON_DECODE_INT_AS_REAL, &fault);
    if (!root)
        return failure(error, "%.200s is not JSON in UTF-8 (line %d: %.100s): mend it", name,
                       fault.line, fault.text);
    rtty_error cause = {0};
    const bool parsed = parse_root(root, meta, &cause);
    json_decref(root);
    return parsed || failure(error, "%.200s cannot be used: %.200s", name, cause.message);
}
