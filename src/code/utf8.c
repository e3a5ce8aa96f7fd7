#include "code/utf8.h"

#include <string.h>

/* How long a character is that starts with this byte; 0 if none does. */
static unsigned length_from(uint8_t first)
{
    if (first < 0x80)
        return 1;
    if (first < 0xC2 || first > 0xF4)
        return 0;
    return first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
}

bool utf8_continues(const utf8_decoder *decoder, uint8_t byte)
{
    if (decoder->count == 0)
        return true;
    /* The second byte's range rules out overlong forms, surrogates, and values above U+10FFFF. */
    const uint8_t first = decoder->count == 1 ? decoder->held[0] : 0;
    const uint8_t low = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0x80;
    const uint8_t high = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xBF;
    return byte >= low && byte <= high;
}

utf8_result utf8_decode(utf8_decoder *decoder, uint8_t byte, uint32_t *character)
{
    const unsigned length = length_from(decoder->count ? decoder->held[0] : byte);
    if (length == 0)
        return UTF8_INVALID;
    decoder->held[decoder->count++] = byte;
    if (decoder->count < length)
        return UTF8_PARTIAL;
    *character = decoder->held[0] & (0xFFU >> length);
    for (unsigned i = 1; i < length; i++)
        *character = *character << 6 | (decoder->held[i] & 0x3FU);
    decoder->count = 0;
    return UTF8_WHOLE;
}

bool utf8_is_continuation(unsigned byte)
{
    return byte >= 0x80 && byte < 0xC0;
}

size_t utf8_encode(uint32_t character, char *bytes)
{
    static const uint8_t marker[UTF8_MAX_BYTES] = {0x00, 0xC0, 0xE0, 0xF0};
    const size_t extra =
        (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = extra; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(marker[extra] | character);
    return extra + 1;
}

bool unicode_is_control(uint32_t character)
{
    const bool breaks_or_reorders = (character >= 0x2028 && character <= 0x202E) ||
                                    (character >= 0x2066 && character <= 0x2069) ||
                                    character == 0x200E || character == 0x200F ||
                                    character == 0x061C;
    return character < ' ' || (character >= 0x7F && character < 0xA0) || breaks_or_reorders;
}

bool utf8_make_printable(char *text)
{
    bool was_printable = true;
    char *kept = text;
    while (*text) {
        utf8_decoder decoder = {0};
        utf8_result result = UTF8_PARTIAL;
        uint32_t character = 0;
        size_t length = 0;
        while (result == UTF8_PARTIAL && utf8_continues(&decoder, (uint8_t)text[length]))
            result = utf8_decode(&decoder, (uint8_t)text[length++], &character);
        if (result == UTF8_WHOLE && !unicode_is_control(character)) {
            memmove(kept, text, length);
            kept += length;
        } else {
            *kept++ = '?';
            was_printable = false;
        }
        text += length;
    }
    *kept = '\0';
    return was_printable;
}
