/*
 * Scores one slot as each symbol of the code, with the sequence detector's paths.
 *
 * Every symbol has four units of mark, so each leaves the transmitter's phase where any other
 * would. One survivor is therefore enough between slots: even a wrong one holds the right phase.
 */
#ifndef RX_FRAMING_SITOR_B_SLOT_H
#define RX_FRAMING_SITOR_B_SLOT_H

#include "code/sitor.h"
#include "rx/detect/sequence/baseband.h"
#include "rx/detect/sequence/paths.h"

/* Log-likelihoods against noise alone. */
typedef struct {
    float of[SITOR_SYMBOLS];
} slot_scores;

enum { SYMBOL_ROWS = (SITOR_SYMBOLS + LANES - 1) / LANES };

/* A path for each symbol. */
typedef struct {
    paths rows[SYMBOL_ROWS];
} slot_paths;

/* They know nothing yet of the tones. */
void slot_paths_begin(slot_paths *self, const model *belief);
/* Every path goes on from where one symbol's has ended, through the slot that begins at `step`. */
slot_scores slot_paths_hear(slot_paths *self, unsigned survivor, const baseband *heard,
                            int64_t step);

#endif
