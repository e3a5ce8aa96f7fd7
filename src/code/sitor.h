/*
 * The code of SITOR-B and NAVTEX (ITU-R M.476). Of the 128 patterns of seven units it uses the 35
 * with four of mark: one for each five-unit code, and three service signals.
 *
 * Slots of seven units follow one another with no start or stop. They are DX (direct) and RX
 * (repeat) in turn, and each RX slot repeats the DX slot that began five slots before it. A DX slot
 * and its repeat are called a pair.
 */
#ifndef CODE_SITOR_H
#define CODE_SITOR_H

#include "code/baudot.h"

#define SITOR_BAUD 100.0
#define SITOR_SHIFT_HZ 170.0

enum { SLOT_UNITS = 7, SLOT_MARKS = 4, PAIR_UNITS = 2 * SLOT_UNITS, REPEAT_SLOTS = 5 };

/* A symbol is a five-unit code, or one of the three service signals. */
enum { SITOR_ALPHA = BAUDOT_CODES, SITOR_BETA, SITOR_RQ, SITOR_SYMBOLS };
/* A pair holds one symbol twice, or else is phasing: RQ and then alpha. */
enum { SITOR_PHASING = SITOR_SYMBOLS, SITOR_PAIRS };

/* The seven units of a symbol. Mark is 1, and the low bit goes first. */
unsigned sitor_pattern(unsigned symbol);

static inline unsigned sitor_dx_symbol(unsigned pair)
{
    return pair == SITOR_PHASING ? SITOR_RQ : pair;
}

static inline unsigned sitor_rx_symbol(unsigned pair)
{
    return pair == SITOR_PHASING ? SITOR_ALPHA : pair;
}

#endif
