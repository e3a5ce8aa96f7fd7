#include "code/mtk2.h"

#include "code/ascii.h"

enum { COMBINING_BREVE = 0x0306 };

/* The Russian letters that share their codes with A to Z. */
static const uint_least16_t russian[] = u"АБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗ";
static const uint_least16_t russian_figures[BAUDOT_CODES] = {
    [0x0B] = u'Ю', [0x0D] = u'Э', [0x14] = u'Щ', [0x1A] = u'Ш'};

uint32_t mtk2_character(unsigned code, baudot_case in)
{
    code %= BAUDOT_CODES;
    if (in == CASE_FIGURES && russian_figures[code])
        return russian_figures[code];
    const char latin = baudot_character(RTTY_CODE_ITA2, code, in == CASE_FIGURES);
    return in == CASE_RUSSIAN && is_capital(latin) ? russian[latin - 'A'] : (uint32_t)latin;
}

static uint32_t as_sent(uint32_t character)
{
    character = ascii_to_capital(character);
    if (character >= u'а' && character <= u'я')
        character = character - u'а' + u'А';
    if (character == u'Ё' || character == u'ё')
        return u'Е';
    return character == u'Ч' ? '4' : character == u'Ъ' ? u'Ь' : character;
}

bool mtk2_find(uint32_t character, unsigned *code, baudot_case *needed)
{
    character = as_sent(character);
    for (*code = 0; character && *code < BAUDOT_CODES; ++*code) {
        const bool latin = mtk2_character(*code, CASE_LETTERS) == character;
        const bool figure = mtk2_character(*code, CASE_FIGURES) == character;
        *needed = latin && figure ? CASE_EITHER
                  : latin         ? CASE_LETTERS
                  : figure        ? CASE_FIGURES
                                  : CASE_RUSSIAN;
        if (latin || figure || mtk2_character(*code, CASE_RUSSIAN) == character)
            return true;
    }
    return false;
}

uint32_t mtk2_compose(uint32_t letter, uint32_t accent)
{
    return as_sent(letter) == u'И' && accent == COMBINING_BREVE ? u'Й' : 0;
}
