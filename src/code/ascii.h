/* Classes of ASCII characters. Unlike those of <ctype.h>, they do not depend on the locale. */
#ifndef CODE_ASCII_H
#define CODE_ASCII_H

#include <stdbool.h>
#include <stdint.h>

#define ASCII_CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define ASCII_DIGITS "0123456789"

enum { ASCII_ESCAPE = 0x1B };

static inline bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_capital(char character)
{
    return character >= 'A' && character <= 'Z';
}

/* Takes any Unicode character, and changes only a to z. */
static inline uint32_t ascii_to_capital(uint32_t character)
{
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
}

static inline bool ascii_is_letter(uint32_t character)
{
    const uint32_t capital = ascii_to_capital(character);
    return capital >= 'A' && capital <= 'Z';
}

#endif
