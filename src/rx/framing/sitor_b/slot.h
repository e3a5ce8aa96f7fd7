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

typedef struct {
    float of[SITOR_SYMBOLS]; /* log-likelihoods against noise alone */
    /*
     * The power that the best symbol leaves unexplained, over the most that noise might; at least
     * 1.
     */
    float misfit;
    float excess; /* the share of its power that is neither explained nor noise */
    /* The probability that the slot holds more than noise, given the slots before it too. */
    double present_chance;
} slot_scores;

static inline unsigned likeliest(const float *scores, unsigned count)
{
    unsigned best = 0;
    for (unsigned each = 1; each < count; each++)
        best = scores[each] > scores[best] ? each : best;
    return best;
}

/*
 * Gives each symbol's likelihood, to the power of `weight` and scaled to a mean of 1. Returns the
 * logarithm of the mean that they had.
 */
double slot_likelihoods(const slot_scores *self, double weight, double odds[SITOR_SYMBOLS]);

enum { SYMBOL_ROWS = (SITOR_SYMBOLS + LANES - 1) / LANES };

/* A path for each symbol. */
typedef struct {
    paths rows[SYMBOL_ROWS];
    double faded_chance; /* that the last slot held only noise */
} slot_paths;

/* Starts the paths with no knowledge of the tones' gains. */
void slot_paths_begin(slot_paths *self, const model *params);
/*
 * Scores the slot that begins at `step`. Every path starts from the end of the `survivor` symbol's
 * path.
 */
slot_scores slot_paths_hear(slot_paths *self, unsigned survivor, const baseband *heard,
                            int64_t step);

#endif
