#include "code/shift.h"

#include <math.h>

#include "code/baudot.h"

/* How an open stretch ends: with which shift code, at once or after unstated characters. */
enum { FIGS_AT_ONCE, LTRS_AT_ONCE, FIGS_LATER, LTRS_LATER, ENDING_COUNT };

/* The small chances allow for idle LTRS, shifts repeated for safety, and garbled codes. */
static const double chance_of_ending[HABIT_COUNT][ENDING_COUNT] = {
    [HABIT_UNSHIFTS] = {0.27, 0.03, 0.67, 0.03},
    [HABIT_STAYS] = {0.02, 0.55, 0.02, 0.41},
    [HABIT_RESTATES] = {0.34, 0.65, 0.005, 0.005},
};

/* Services that do not unshift keep to that firmly; amateurs, who mostly do, are a mixed lot. */
static const double prior_with_usos[HABIT_COUNT] = {0.6, 0.1, 0.3};
static const double prior_without_usos[HABIT_COUNT] = {0.03, 0.94, 0.03};

/* The chance that the sender has changed: within a transmission, and between two. */
#define CHANGE_PER_STRETCH 0.002
#define CHANGE_PER_TRANSMISSION 0.2

static void forget(shift_tracker *shift, double share)
{
    const double *prior = shift->usos ? prior_with_usos : prior_without_usos;
    for (int habit = 0; habit < HABIT_COUNT; habit++)
        shift->belief[habit] += share * (prior[habit] - shift->belief[habit]);
}

static void learn_from_ending(shift_tracker *shift, bool by_figs)
{
    const int ending = shift->unstated ? (by_figs ? FIGS_LATER : LTRS_LATER)
                                       : (by_figs ? FIGS_AT_ONCE : LTRS_AT_ONCE);
    double total = 0;
    for (int habit = 0; habit < HABIT_COUNT; habit++) {
        shift->belief[habit] *= shift->confidence * chance_of_ending[habit][ending] +
                                (1 - shift->confidence) / ENDING_COUNT;
        total += shift->belief[habit];
    }
    for (int habit = 0; habit < HABIT_COUNT; habit++)
        shift->belief[habit] /= total;
    forget(shift, CHANGE_PER_STRETCH);
}

static double odds_of_unstated(const shift_tracker *shift, int habit)
{
    const double *chance = chance_of_ending[habit];
    return shift->belief[habit] * (chance[FIGS_LATER] + chance[LTRS_LATER]);
}

static bool unstated_is_figure(const shift_tracker *shift)
{
    if (!shift->learn)
        return !shift->usos;
    /* From a careful sender it means a false FIGS or a lost LTRS, so letters are right. */
    const double garbled = shift->belief[HABIT_RESTATES] * (1 - shift->confidence);
    return odds_of_unstated(shift, HABIT_STAYS) > odds_of_unstated(shift, HABIT_UNSHIFTS) +
                                                      odds_of_unstated(shift, HABIT_RESTATES) +
                                                      garbled;
}

static void latch(shift_tracker *shift, bool figures, double confidence)
{
    shift->figures = shift->figs_latched = figures;
    shift->open = shift->unstated = shift->line_ended = false;
    shift->confidence = confidence;
}

void shift_init(shift_tracker *shift, bool usos, bool learn)
{
    *shift = (shift_tracker){.usos = usos, .learn = learn};
    forget(shift, 1);
}

void shift_restart(shift_tracker *shift)
{
    forget(shift, CHANGE_PER_TRANSMISSION);
    latch(shift, false, 1);
}

bool shift_follow(shift_tracker *shift, unsigned code, double confidence)
{
    shift->confidence = fmin(shift->confidence, confidence);
    if (code == BAUDOT_FIGS || code == BAUDOT_LTRS) {
        /* Senders of every habit restate the shift on a new line, so that shows nothing. */
        if (shift->open && !shift->line_ended)
            learn_from_ending(shift, code == BAUDOT_FIGS);
        latch(shift, code == BAUDOT_FIGS, confidence);
    } else if (code == BAUDOT_SPACE) {
        shift->open = shift->figs_latched;
    } else if (code == BAUDOT_CR || code == BAUDOT_LF) {
        shift->line_ended = true;
    } else if (code != 0 && shift->open) {
        if (!shift->unstated)
            shift->figures = unstated_is_figure(shift);
        shift->unstated = true;
        shift->line_ended = false;
    }
    return shift->figures;
}
