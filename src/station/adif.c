#include "station/adif.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/numbers.h"

#define ADIF_VERSION "3.1.4"

static const double HZ_PER_MHZ = 1e6;

static const struct {
    const char *name;
    double low_mhz, high_mhz;
} bands[] = {{"2190m", 0.1357, 0.1378},
             {"630m", 0.472, 0.479},
             {"160m", 1.8, 2},
             {"80m", 3.5, 4},
             {"60m", 5.06, 5.45},
             {"40m", 7, 7.3},
             {"30m", 10.1, 10.15},
             {"20m", 14, 14.35},
             {"17m", 18.068, 18.168},
             {"15m", 21, 21.45},
             {"12m", 24.89, 24.99},
             {"10m", 28, 29.7},
             {"6m", 50, 54},
             {"4m", 70, 71},
             {"2m", 144, 148},
             {"1.25m", 222, 225},
             {"70cm", 420, 450},
             {"33cm", 902, 928},
             {"23cm", 1240, 1300}};

const char *adif_band_at(double hz)
{
    for (size_t i = 0; i < COUNT_OF(bands); i++)
        if (hz / HZ_PER_MHZ >= bands[i].low_mhz && hz / HZ_PER_MHZ <= bands[i].high_mhz)
            return bands[i].name;
    return NULL;
}

const char *adif_band_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(bands); i++)
        if (strcasecmp(name, bands[i].name) == 0)
            return bands[i].name;
    return NULL;
}

typedef struct {
    const char *start, *end, *name;
    const char *record_start; /* its first field; NULL between records */
    adif_record record;
    bool is_adif;
} adif_reader;

typedef struct {
    char name[32];
    bool has_value;
    size_t length;
    const char *after;
} adif_tag;

static bool refuse_at(const adif_reader *self, const char *at, const char *fault, rtty_error *error)
{
    size_t line = 1;
    for (const char *each = self->start; each < at; each++)
        line += *each == '\n';
    return failure(error, "line %zu of %.300s %s", line, self->name, fault);
}

/* <NAME>, <NAME:LENGTH> or <NAME:LENGTH:TYPE>. False if the bracket at `at` opens none of these. */
static bool read_tag(const char *at, const char *end, adif_tag *tag)
{
    char text[128];
    size_t count = 0;
    for (at++; at < end && *at != '>' && *at != '<' && count + 1 < sizeof text; at++)
        text[count++] = *at;
    text[count] = '\0';
    if (at == end || *at != '>')
        return false;
    const size_t name_length = strcspn(text, ":");
    *tag = (adif_tag){.has_value = text[name_length] == ':', .after = at + 1};
    snprintf(tag->name, sizeof tag->name, "%.*s", (int)name_length, text);
    if (!tag->has_value)
        return true;
    const char *digits = text + name_length + 1;
    char *rest = NULL;
    tag->length = strtoul(digits, &rest, 10);
    return isdigit((unsigned char)*digits) && (*rest == '\0' || *rest == ':');
}

static bool is_tag(const adif_tag *tag, const char *name)
{
    return strcasecmp(tag->name, name) == 0;
}

/*
 * Detects a length that is too great: the value then holds the '<' of the next tag, and that tag's
 * '>' comes after the value.
 */
static bool runs_into_tag(const adif_tag *tag, const char *end)
{
    const char *at = tag->after + tag->length;
    while (at < end && *at != '<' && *at != '>')
        at++;
    return at < end && *at == '>' && memchr(tag->after, '<', tag->length);
}

/* Copies a field's value without the spaces around it, in capitals, and cut to fit. */
static void copy_value(const adif_tag *tag, char *text, size_t room)
{
    const char *from = tag->after, *to = from + tag->length;
    while (from < to && *from == ' ')
        from++;
    while (to > from && to[-1] == ' ')
        to--;
    size_t count = 0;
    for (; from < to && count + 1 < room; from++)
        text[count++] = (char)(*from >= ' ' && *from <= '~' ? toupper(*from) : '?');
    text[count] = '\0';
}

/* False for a field that is of no use here. */
static bool take_field(adif_record *record, const adif_tag *tag)
{
    char text[32];
    copy_value(tag, text, sizeof text);
    if (is_tag(tag, "CALL")) {
        copy_value(tag, record->call, sizeof record->call);
    } else if (is_tag(tag, "MODE")) {
        copy_value(tag, record->mode, sizeof record->mode);
    } else if (is_tag(tag, "QSO_DATE")) {
        copy_value(tag, record->date, sizeof record->date);
    } else if (is_tag(tag, "BAND")) {
        record->band = adif_band_named(text) ? adif_band_named(text) : record->band;
    } else if (is_tag(tag, "FREQ")) {
        record->band = record->band ? record->band : adif_band_at(strtod(text, NULL) * HZ_PER_MHZ);
    } else if (is_tag(tag, "STX")) {
        const unsigned long serial = strtoul(text, NULL, 10);
        record->has_serial = *text && !text[strspn(text, "0123456789")] && serial <= MAX_SERIAL;
        record->serial = (unsigned)serial;
    } else {
        return false;
    }
    return true;
}

static bool read_field(adif_reader *self, const adif_tag *tag, const char *at, rtty_error *error)
{
    if (!self->record_start)
        self->record_start = at;
    if (tag->length <= (size_t)(self->end - tag->after) && !runs_into_tag(tag, self->end)) {
        const char *next = tag->after + tag->length;
        const bool is_used = take_field(&self->record, tag);
        if (!is_used || next == self->end || !isalnum((unsigned char)*next))
            return true;
    }
    return refuse_at(self, at, "has a field that is not as long as it says: correct its length",
                     error);
}

static bool is_blank(const char *at, const char *end)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    while (at < end && (isspace((unsigned char)*at) || (*at && strchr(byte_order_mark, *at))))
        at++;
    return at == end;
}

static bool check_end(const adif_reader *self, rtty_error *error)
{
    if (self->record_start)
        return refuse_at(self, self->record_start,
                         "begins a record that has no end: add <EOR> after it, or remove it",
                         error);
    return self->is_adif || is_blank(self->start, self->end) ||
           failure(error,
                   "%.300s is not an ADIF log in ASCII or UTF-8: name an .adi file, or a new one",
                   self->name);
}

bool adif_read(const char *bytes, size_t count, const char *name, adif_on_record *on_record,
               void *context, rtty_error *error)
{
    adif_reader self = {.start = bytes, .end = bytes + count, .name = name};
    for (const char *at = bytes; at < self.end;) {
        adif_tag tag;
        if (*at != '<' || !read_tag(at, self.end, &tag)) {
            at++;
            continue;
        }
        if (tag.has_value && !read_field(&self, &tag, at, error))
            return false;
        if (is_tag(&tag, "EOR") && !on_record(context, &self.record, error))
            return false;
        if (is_tag(&tag, "EOR") || is_tag(&tag, "EOH")) {
            self.is_adif = true;
            self.record_start = NULL;
            self.record = (adif_record){0};
        }
        at = tag.after + tag.length;
    }
    return check_end(&self, error);
}

static void write_field(FILE *out, const char *name, const char *value)
{
    if (value && *value)
        fprintf(out, "<%s:%zu>%s ", name, strlen(value), value);
}

static void write_time(FILE *out, const char *date_name, const char *time_name, time_t when)
{
    struct tm utc;
    char text[16];
    gmtime_r(&when, &utc);
    strftime(text, sizeof text, "%Y%m%d", &utc);
    write_field(out, date_name, text);
    strftime(text, sizeof text, "%H%M%S", &utc);
    write_field(out, time_name, text);
}

static void write_mode(FILE *out, rtty_code code)
{
    static const struct {
        const char *mode, *submode;
    } names[] = {[RTTY_CODE_ASCII7] = {NULL, "ASCI"},
                 [RTTY_CODE_ASCII8] = {NULL, "ASCI"},
                 [RTTY_CODE_SITOR_B] = {"TOR", "AMTORFEC"}};
    const size_t row = code < COUNT_OF(names) ? code : RTTY_CODE_AUTO;
    write_field(out, "MODE", names[row].mode ? names[row].mode : "RTTY");
    write_field(out, "SUBMODE", names[row].submode);
}

void adif_write_header(FILE *out)
{
    fputs("Contacts made with rtty-tu\n", out);
    write_field(out, "ADIF_VER", ADIF_VERSION);
    write_field(out, "PROGRAMID", "rtty-tu");
    write_field(out, "PROGRAMVERSION", RTTY_VERSION);
    fputs("<EOH>\n", out);
}

void adif_write_contact(FILE *out, const adif_contact *made)
{
    const contact *who = made->who;
    char mhz[32], serial[16];
    snprintf(mhz, sizeof mhz, "%.6f", made->hz / HZ_PER_MHZ);
    snprintf(serial, sizeof serial, "%u", who->last_serial);
    const char *received = who->exchange_received;

    write_field(out, "CALL", who->other);
    write_time(out, "QSO_DATE", "TIME_ON", made->began);
    write_time(out, "QSO_DATE_OFF", "TIME_OFF", made->ended);
    write_field(out, "BAND", made->band);
    write_field(out, "FREQ", made->hz > 0 ? mhz : NULL);
    write_mode(out, made->code);
    write_field(out, "RST_SENT", who->report);
    write_field(out, "RST_RCVD", who->report_received);
    write_field(out, "STX", who->sent_serial ? serial : NULL);
    write_field(out, "STX_STRING", who->sent_exchange ? who->exchange : NULL);
    write_field(out, "SRX", received[strspn(received, "0123456789")] ? NULL : received);
    write_field(out, "SRX_STRING", received);
    write_field(out, "STATION_CALLSIGN", who->call);
    fputs("<EOR>\n", out);
}
