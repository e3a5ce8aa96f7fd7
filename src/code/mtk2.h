/*
 * MTK-2: the five-unit code with a third shift, for Russian. Its Latin letters and its figures are
 * ITA2's, but for four figures that give way to the Russian letters for which there was no room.
 */
#ifndef CODE_MTK2_H
#define CODE_MTK2_H

#include <stdint.h>

#include "code/baudot.h"

/* The code that is blank elsewhere shifts to Russian. */
enum { MTK2_RUS = 0x00 };

/* The Unicode character for a code in one of the three cases, or 0 if it has none. */
uint32_t mtk2_character(unsigned code, baudot_case in);

/*
 * Finds a character's code and the case that it needs. Small letters count as capitals, and by
 * custom Ч goes as 4, Ё as Е and Ъ as Ь.
 */
bool mtk2_find(uint32_t character, unsigned *code, baudot_case *needed);

/* The one letter that differs on the air from its base: Й for И and a combining breve. Else 0. */
uint32_t mtk2_compose(uint32_t letter, uint32_t accent);

#endif
