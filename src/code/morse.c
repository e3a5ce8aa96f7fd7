#include "code/morse.h"

#include <string.h>

#include "base/numbers.h"

static const struct {
    const char *text;
    const char *pattern;
} signs[] = {
    {"A", ".-"},
    {"B", "-..."},
    {"C", "-.-."},
    {"D", "-.."},
    {"E", "."},
    {"F", "..-."},
    {"G", "--."},
    {"H", "...."},
    {"I", ".."},
    {"J", ".---"},
    {"K", "-.-"},
    {"L", ".-.."},
    {"M", "--"},
    {"N", "-."},
    {"O", "---"},
    {"P", ".--."},
    {"Q", "--.-"},
    {"R", ".-."},
    {"S", "..."},
    {"T", "-"},
    {"U", "..-"},
    {"V", "...-"},
    {"W", ".--"},
    {"X", "-..-"},
    {"Y", "-.--"},
    {"Z", "--.."},
    {"0", "-----"},
    {"1", ".----"},
    {"2", "..---"},
    {"3", "...--"},
    {"4", "....-"},
    {"5", "....."},
    {"6", "-...."},
    {"7", "--..."},
    {"8", "---.."},
    {"9", "----."},
    {".", ".-.-.-"},
    {",", "--..--"},
    {":", "---..."},
    {"?", "..--.."},
    {"'", ".----."},
    {"-", "-....-"},
    {"/", "-..-."},
    {"(", "-.--."},
    {")", "-.--.-"},
    {"\"", ".-..-."},
    {"=", "-...-"},
    {"+", ".-.-."},
    {"@", ".--.-."},
    {"!", "-.-.--"},
    {"&", ".-..."},
    {";", "-.-.-."},
    {"_", "..--.-"},
    {"$", "...-..-"},
    {"<SK>", "...-.-"},
    {"<SN>", "...-."},
    {"<KA>", "-.-.-"},
    {"<BK>", "-...-.-"},
    {"<CL>", "-.-..-.."},
    {"<HH>", "........"},
    {"<SOS>", "...---..."},
};

const char *morse_pattern(char character)
{
    const int upper = character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (signs[i].text[0] == upper && !signs[i].text[1])
            return signs[i].pattern;
    return NULL;
}

const char *morse_text(const char *pattern)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strcmp(signs[i].pattern, pattern) == 0)
            return signs[i].text;
    return "*";
}
