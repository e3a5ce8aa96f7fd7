#include "station/macro.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"

static bool starts(const char *text, const char *word)
{
    return strncasecmp(text, word, strlen(word)) == 0;
}

enum { VALUE_BYTES = EXCHANGE_BYTES };

static bool copy_known(const char *text, char value[VALUE_BYTES], const char *cure,
                       rtty_error *error)
{
    snprintf(value, VALUE_BYTES, "%s", text);
    return *text || refuse(error, "the macro needs %s", cure);
}

/* `field` points at an opening brace, and `value` starts as all zeros. */
static bool expand_field(const char *field, contact *who, time_t now, char value[VALUE_BYTES],
                         rtty_error *error)
{
    struct tm utc;
    if (starts(field, "{call}"))
        return copy_known(who->call, value, "your call: start term with --call", error);
    if (starts(field, "{other}"))
        return copy_known(who->other, value, "the other station's call: press Ctrl-O", error);
    if (starts(field, "{rst}"))
        return copy_known(who->report, value, "a report: press Ctrl-Q", error);
    if (starts(field, "{exch}")) {
        who->sent_exchange = true;
        return copy_known(who->exchange, value, "your exchange: start term with --exch", error);
    }
    if (starts(field, "{serial}")) {
        who->sent_serial = true;
        who->last_serial = who->serial;
        snprintf(value, VALUE_BYTES, "%03u", who->serial);
    } else if (starts(field, "{time}")) {
        strftime(value, VALUE_BYTES, "%H%M", gmtime_r(&now, &utc));
    } else if (starts(field, "{tx}")) {
        *value = MACRO_TRANSMIT;
    } else if (starts(field, "{rx}")) {
        *value = MACRO_RECEIVE;
    } else if (starts(field, "{log}")) {
        *value = MACRO_LOG;
    } else if (starts(field, "{next}")) {
        who->serial = serial_after(who->serial);
    } else {
        return refuse(error,
                      "a macro cannot hold '%.12s': use {call}, {other}, {rst}, {exch}, {serial}, "
                      "{next}, {time}, {log}, {tx} or {rx}",
                      field);
    }
    return true;
}

bool macro_expand(const char *macro, contact *who, time_t now, char text[MACRO_BYTES],
                  rtty_error *error)
{
    contact changed = *who;
    size_t length = 0;
    for (; *macro; macro++) {
        char value[VALUE_BYTES] = "";
        if (*macro == '{') {
            if (!expand_field(macro, &changed, now, value, error))
                return false;
            macro += strcspn(macro, "}");
        } else if (starts(macro, "\\n")) {
            *value = '\n';
            macro++;
        } else {
            *value = (char)((unsigned char)*macro < ' ' && *macro != '\n' ? ' ' : *macro);
        }
        const size_t added = strlen(value);
        if (length + added >= MACRO_BYTES)
            return refuse(error, "the macro is too long: keep it under %d bytes", MACRO_BYTES);
        memcpy(text + length, value, added);
        length += added;
    }
    text[length] = '\0';
    *who = changed;
    return true;
}

bool macro_check(const char *macro, rtty_error *error)
{
    contact anyone = {.call = "N0CALL", .other = "N0CALL", .report = "599", .exchange = "NY"};
    char text[MACRO_BYTES];
    return macro_expand(macro, &anyone, 0, text, error);
}
