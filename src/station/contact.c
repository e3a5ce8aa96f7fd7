#include "station/contact.h"

#include <ctype.h>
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
