#include "station/macro.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"

static bool starts(const char *text, const char *word)
{
    return strncasecmp(text, word, strlen(word)) == 0;
}

static bool copy_call(const char *call, char value[CALL_BYTES], const char *cure, rtty_error *error)
{
    memcpy(value, call, CALL_BYTES);
    return *call || refuse(error, "the macro needs %s", cure);
}

/* `field` points at an opening brace, and `value` starts as all zeros. */
static bool expand_field(const char *field, contact *who, time_t now, char value[CALL_BYTES],
                         rtty_error *error)
{
    struct tm utc;
    if (starts(field, "{call}"))
        return copy_call(who->call, value, "your call: start term with --call", error);
    if (starts(field, "{other}"))
        return copy_call(who->other, value, "the other station's call: press Ctrl-O", error);
    if (starts(field, "{serial}"))
        snprintf(value, CALL_BYTES, "%03u", who->serial);
    else if (starts(field, "{time}"))
        strftime(value, CALL_BYTES, "%H%M", gmtime_r(&now, &utc));
    else if (starts(field, "{tx}"))
        *value = MACRO_TRANSMIT;
    else if (starts(field, "{rx}"))
        *value = MACRO_RECEIVE;
    else if (starts(field, "{next}"))
        who->serial = who->serial % MAX_SERIAL + 1;
    else
        return refuse(error,
                      "a macro cannot hold '%.12s': use {call}, {other}, {serial}, {next}, "
                      "{time}, {tx} or {rx}",
                      field);
    return true;
}

bool macro_expand(const char *macro, contact *who, time_t now, char text[MACRO_BYTES],
                  rtty_error *error)
{
    contact changed = *who;
    size_t length = 0;
    for (; *macro; macro++) {
        char value[CALL_BYTES] = "";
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
    contact anyone = {"N0CALL", "N0CALL", 1};
    char text[MACRO_BYTES];
    return macro_expand(macro, &anyone, 0, text, error);
}
