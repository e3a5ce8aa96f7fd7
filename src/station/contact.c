#include "station/contact.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"

bool call_parse(const char *text, char call[CALL_BYTES], rtty_error *error)
{
    char capitals[CALL_BYTES] = "";
    for (size_t i = 0; text[i]; i++) {
        const unsigned char c = (unsigned char)text[i];
        if (i == CALL_BYTES - 1 || c > 'z' || !(isalnum(c) || c == '/' || c == '-'))
            return refuse(error, "'%.40s' is not a call sign: use up to %d letters, figures and /",
                          text, CALL_BYTES - 1);
        capitals[i] = (char)toupper(c);
    }
    memcpy(call, capitals, CALL_BYTES);
    return true;
}

bool report_parse(const char *text, char report[RST_BYTES], rtty_error *error)
{
    if (strlen(text) != RST_BYTES - 1 || !strchr("12345", *text) ||
        strspn(text + 1, "123456789Nn") != RST_BYTES - 2)
        return refuse(error, "'%.40s' is not a report: give three figures, such as 599", text);
    for (size_t i = 0; i < RST_BYTES; i++)
        report[i] = (char)toupper((unsigned char)text[i]);
    return true;
}

bool exchange_parse(const char *text, char exchange[EXCHANGE_BYTES], rtty_error *error)
{
    char capitals[EXCHANGE_BYTES] = "";
    for (size_t i = 0; text[i]; i++) {
        if (i == EXCHANGE_BYTES - 1 || text[i] < ' ' || text[i] > '~')
            return refuse(error, "'%.60s' cannot be an exchange: use up to %d ASCII characters",
                          text, EXCHANGE_BYTES - 1);
        capitals[i] = (char)toupper(text[i]);
    }
    memcpy(exchange, capitals, EXCHANGE_BYTES);
    return true;
}

bool contact_parse_received(contact *who, const char *text, rtty_error *error)
{
    text += strspn(text, " ");
    const size_t length = strcspn(text, " ");
    char word[EXCHANGE_BYTES], report[RST_BYTES] = "";
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    const char *rest = text + length + strspn(text + length, " ");
    if ((*word && !report_parse(word, report, error)) ||
        !exchange_parse(rest, who->exchange_received, error))
        return false;
    memcpy(who->report_received, report, RST_BYTES);
    return true;
}

unsigned serial_after(unsigned serial)
{
    return serial % MAX_SERIAL + 1;
}

void contact_finish(contact *who)
{
    if (who->sent_serial && who->serial == who->last_serial)
        who->serial = serial_after(who->serial);
    who->sent_serial = who->sent_exchange = false;
    *who->other = *who->report_received = *who->exchange_received = '\0';
}
