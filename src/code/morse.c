#include "code/morse.h"

#include <string.h>

#include "base/numbers.h"
#include "code/utf8.h"

static const struct {
    const char *text;
    const char *pattern;
} signs[] = {
    {"A", ".-"},          {"B", "-..."},        {"C", "-.-."},
    {"D", "-.."},         {"E", "."},           {"F", "..-."},
    {"G", "--."},         {"H", "...."},        {"I", ".."},
    {"J", ".---"},        {"K", "-.-"},         {"L", ".-.."},
    {"M", "--"},          {"N", "-."},          {"O", "---"},
    {"P", ".--."},        {"Q", "--.-"},        {"R", ".-."},
    {"S", "..."},         {"T", "-"},           {"U", "..-"},
    {"V", "...-"},        {"W", ".--"},         {"X", "-..-"},
    {"Y", "-.--"},        {"Z", "--.."},        {"É", "..-.."},
    {"Ä", ".-.-"},        {"Ö", "---."},        {"Ü", "..--"},
    {"Ñ", "--.--"},       {"0", "-----"},       {"1", ".----"},
    {"2", "..---"},       {"3", "...--"},       {"4", "....-"},
    {"5", "....."},       {"6", "-...."},       {"7", "--..."},
    {"8", "---.."},       {"9", "----."},       {".", ".-.-.-"},
    {",", "--..--"},      {":", "---..."},      {"?", "..--.."},
    {"'", ".----."},      {"-", "-....-"},      {"/", "-..-."},
    {"(", "-.--."},       {")", "-.--.-"},      {"\"", ".-..-."},
    {"=", "-...-"},       {"+", ".-.-."},       {"@", ".--.-."},
    {"!", "-.-.--"},      {"&", ".-..."},       {";", "-.-.-."},
    {"_", "..--.-"},      {"$", "...-..-"},     {"<SK>", "...-.-"},
    {"<SN>", "...-."},    {"<KA>", "-.-.-"},    {"<BK>", "-...-.-"},
    {"<CL>", "-.-..-.."}, {"<HH>", "........"}, {"<SOS>", "...---..."},
};

const char *morse_pattern(int character)
{
    if (character <= 0)
        return NULL;
    /* In Latin-1, as in ASCII, each small letter lies 32 places after its capital. */
    const bool small =
        (character >= 'a' && character <= 'z') || (character >= u'à' && character <= u'þ');
    char text[UTF8_MAX_BYTES + 1] = "";
    utf8_encode((uint32_t)(small ? character - 'a' + 'A' : character), text);
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strcmp(signs[i].text, text) == 0)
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
