#include "code/latin.h"

#include "base/numbers.h"

enum { FIRST_ACCENT = 0x0300, LAST_ACCENT = 0x036F };

static const struct {
    uint32_t accent;
    const char *plain;
    const uint_least16_t *accented;
} accents[] = {
    {0x0300, "AEIOUaeiou", u"ÀÈÌÒÙàèìòù"},
    {0x0301, "AEIOUYaeiouyCcLlNnRrSsZz", u"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"},
    {0x0302, "AEIOUaeiouCcGgHhJjSsWwYy", u"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"},
    {0x0303, "ANOanoIiUu", u"ÃÑÕãñõĨĩŨũ"},
    {0x0304, "AaEeIiOoUu", u"ĀāĒēĪīŌōŪū"},
    {0x0306, "AaEeGgIiOoUu", u"ĂăĔĕĞğĬĭŎŏŬŭ"},
    {0x0307, "CcEeGgIZz", u"ĊċĖėĠġİŻż"},
    {0x0308, "AEIOUaeiouyY", u"ÄËÏÖÜäëïöüÿŸ"},
    {0x030A, "AaUu", u"ÅåŮů"},
    {0x030B, "OoUu", u"ŐőŰű"},
    {0x030C, "CcDdEeLlNnRrSsTtZz", u"ČčĎďĚěĽľŇňŘřŠšŤťŽž"},
    {0x0326, "SsTt", u"ȘșȚț"},
    {0x0327, "CcGgKkLlNnRrSsTt", u"ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {0x0328, "AaEeIiUu", u"ĄąĘęĮįŲų"},
};

static const struct {
    uint32_t character;
    latin_spelling ascii;
} spellings[] = {{u'Æ', {"AE"}},     {u'æ', {"ae"}},       {u'Œ', {"OE"}},      {u'œ', {"oe"}},
                 {u'ß', {"ss"}},     {u'ẞ', {"SS"}},       {u'Þ', {"TH"}},      {u'þ', {"th"}},
                 {u'Ð', {"D"}},      {u'ð', {"d"}},        {u'Đ', {"D"}},       {u'đ', {"d"}},
                 {u'Ø', {"O"}},      {u'ø', {"o"}},        {u'Ł', {"L"}},       {u'ł', {"l"}},
                 {u'Ħ', {"H"}},      {u'ħ', {"h"}},        {u'ı', {"i"}},       {u'Ĳ', {"IJ"}},
                 {u'ĳ', {"ij"}},     {u'‘', {"'"}},        {u'’', {"'"}},       {u'‚', {"'"}},
                 {u'′', {"'"}},      {u'´', {"'"}},        {u'ʼ', {"'"}},       {u'“', {"\""}},
                 {u'”', {"\""}},     {u'„', {"\""}},       {u'″', {"\""}},      {u'«', {"\""}},
                 {u'»', {"\""}},     {u'‐', {"-"}},        {u'‑', {"-"}},       {u'‒', {"-"}},
                 {u'–', {"-"}},      {u'—', {"-"}},        {u'−', {"-"}},       {u'…', {"..."}},
                 {u'×', {"x"}},      {u'÷', {"/"}},        {u'⁄', {"/"}},       {u'¼', {" 1/4 "}},
                 {u'½', {" 1/2 "}},  {u'¾', {" 3/4 "}},    {u'°', {" deg "}},   {u'µ', {"u"}},
                 {u'μ', {"u"}},      {u'℃', {" deg C "}},  {u'℉', {" deg F "}}, {u'№', {"No"}},
                 {u'€', {"EUR"}},    {u'£', {"GBP"}},      {u'©', {"(C)"}},     {u'®', {"(R)"}},
                 {u'™', {"(TM)"}},   {u'ﬁ', {"fi"}},       {u'ﬂ', {"fl"}},      {'+', {" plus "}},
                 {'@', {" at "}},    {'%', {" percent "}}, {'&', {" and "}},    {'=', {" equals "}},
                 {'$', {" dollar "}}};

uint32_t latin_compose(uint32_t letter, uint32_t accent)
{
    for (size_t i = 0; i < COUNT_OF(accents); i++)
        for (size_t k = 0; accents[i].accent == accent && accents[i].plain[k]; k++)
            if ((uint32_t)accents[i].plain[k] == letter)
                return accents[i].accented[k];
    return 0;
}

bool latin_spell(uint32_t character, latin_spelling *ascii)
{
    *ascii = (latin_spelling){{0}};
    for (size_t i = 0; i < COUNT_OF(accents); i++)
        for (size_t k = 0; accents[i].plain[k]; k++)
            if (accents[i].accented[k] == character)
                ascii->text[0] = accents[i].plain[k];
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (spellings[i].character == character)
            *ascii = spellings[i].ascii;
    return ascii->text[0] || (character >= FIRST_ACCENT && character <= LAST_ACCENT);
}
