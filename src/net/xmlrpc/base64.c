#include "net/xmlrpc/base64.h"

#include <stdint.h>
#include <string.h>

#include "base/numbers.h"

#define BLANKS " \t\r\n"

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_write(FILE *out, const char *bytes, size_t count)
{
    for (size_t at = 0; at < count; at += 3) {
        const size_t present = min_size(count - at, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (i < present ? (uint8_t)bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            fputc(i <= present ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

bool base64_read(const char *text, char *bytes, size_t room, size_t *count)
{
    uint32_t held = 0;
    unsigned bits = 0;
    *count = 0;
    for (text += strspn(text, BLANKS); *text && *text != '=';
         text += 1 + strspn(text + 1, BLANKS)) {
        const char *digit = strchr(digits, *text);
        if (!digit)
            return false;
        held = held << 6 | (uint32_t)(digit - digits);
        bits += 6;
        if (bits < 8)
            continue;
        if (*count == room)
            return false;
        bits -= 8;
        bytes[(*count)++] = (char)(held >> bits & 0xFF);
    }
    return bits < 6 && text[strspn(text, "=" BLANKS)] == '\0';
}
