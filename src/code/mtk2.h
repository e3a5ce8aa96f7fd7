/*
 * MTK-2: the five-unit code with a third shift, for Russian. Its Latin letters and its figures are
 * ITA2's, except that four Russian letters, which the third case has no room for, replace figures.
 */
#ifndef CODE_MTK2_H
#define CODE_MTK2_H

#include <stdint.h>

#include "code/baudot.h"

/* The shift to Russian is the code that other five-unit alphabets leave blank. */
enum { MTK2_RUS = 0x00 };

/* The Unicode character for a code in one of the three cases, or 0 if it has none. */
uint32_t mtk2_character(unsigned code, baudot_case in);

/*
 * Finds a character's code and the case that it needs. Small letters count as capitals, and by
 * custom Ч goes as 4, Ё as Е and Ъ as Ь.
 */
bool mtk2_find(uint32_t character, unsigned *code, baudot_case *needed);

/* Returns Й for И and a combining breve, and otherwise 0: no other accent changes the code. */
uint32_t mtk2_compose(uint32_t letter, uint32_t accent);

#endif
