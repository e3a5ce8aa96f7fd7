/*
 * The five-unit code. Its 32 combinations are too few for letters and figures both, so two of
 * them shift the printer between the cases. The letters are the same everywhere; a few of the
 * figures differ by country and service.
 */
#ifndef CODE_BAUDOT_H
#define CODE_BAUDOT_H

#include "rtty/signal.h"

enum {
    BAUDOT_BLANK = 0x00,
    BAUDOT_LF = 0x02,
    BAUDOT_SPACE = 0x04,
    BAUDOT_CR = 0x08,
    BAUDOT_FIGS = 0x1B,
    BAUDOT_LTRS = 0x1F,
    BAUDOT_CODES = 32
};

/* CASE_EITHER is for characters such as the space. Only MTK-2 has CASE_RUSSIAN. */
typedef enum { CASE_EITHER, CASE_LETTERS, CASE_FIGURES, CASE_RUSSIAN } baudot_case;

/* The ASCII character for a code, or 0 if it has none. */
char baudot_character(rtty_code table, unsigned code, bool figures);

/* Finds a character's code and the case that it needs. Small letters count as capitals. */
bool baudot_find(rtty_code table, char character, unsigned *code, baudot_case *needed);

#endif
