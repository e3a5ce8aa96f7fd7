#include "code/baudot.h"

#include "code/ascii.h"

/* clang-format off */
static const char letters[BAUDOT_CODES] = {
    0,   'E', '\n', 'A', ' ', 'S',  'I', 'U', '\r', 'D', 'R', 'J',  'N', 'F', 'C', 'K',
    'T', 'Z', 'L',  'W', 'H', 'Y',  'P', 'Q', 'O',  'B', 'G', 0,    'M', 'X', 'V', 0};
static const char us_figures[BAUDOT_CODES] = {
    0,   '3', '\n', '-', ' ', '\a', '8', '7', '\r', '$', '4', '\'', ',', '!', ':', '(',
    '5', '"', ')',  '2', '#', '6',  '0', '1', '9',  '?', '&', 0,    '.', '/', ';', 0};
/* ITA2 leaves the figures of F, G and H to each nation. That of D is "who are you": ASCII's ENQ. */
static const char ita2_figures[BAUDOT_CODES] = {
    0,   '3', '\n', '-', ' ', '\'', '8', '7', '\r', 5,   '4', '\a', ',', 0,   ':', '(',
    '5', '+', ')',  '2', 0,   '6',  '0', '1', '9',  '?', 0,   0,    '.', '/', '=', 0};
static const char tdd_figures[BAUDOT_CODES] = {
    0,   '3', '\n', '-', ' ', '-',  '8', '7', '\r', '$', '4', '\'', ',', '!', ':', '(',
    '5', '"', ')',  '2', '=', '6',  '0', '1', '9',  '?', '+', 0,    '.', '/', ';', 0};
/* clang-format on */

char baudot_character(rtty_code table, unsigned code, bool figures)
{
    code %= BAUDOT_CODES;
    if (table == RTTY_CODE_TDD && code == 0)
        return '\b';
    if (!figures)
        return letters[code];
    if (table == RTTY_CODE_TDD)
        return tdd_figures[code];
    const bool international =
        table == RTTY_CODE_ITA2 || table == RTTY_CODE_SITOR_B || table == RTTY_CODE_MTK2;
    return (international ? ita2_figures : us_figures)[code];
}

bool baudot_find(rtty_code table, char character, unsigned *code, baudot_case *needed)
{
    character = (char)ascii_to_capital((unsigned char)character);
    for (*code = 0; character && *code < BAUDOT_CODES; ++*code) {
        const bool letter = baudot_character(table, *code, false) == character;
        const bool figure = baudot_character(table, *code, true) == character;
        if (letter || figure) {
            *needed = letter && figure ? CASE_EITHER : letter ? CASE_LETTERS : CASE_FIGURES;
            return true;
        }
    }
    return false;
}
