/*
 * Which case a five-unit printer is in.
 *
 * Shift codes settle that, except after a space in figures: some senders expect the space to
 * return the printer to letters, some expect it to stay, and the careful ones restate the shift
 * either way. The shift code that ends each such open stretch betrays the sender's habit. A
 * FIGS there is wasted on a printer that stays, and a LTRS on one that unshifts. So we keep the
 * odds of the three habits, and discount whatever was received in doubt.
 */
#ifndef CODE_SHIFT_H
#define CODE_SHIFT_H

#include <stdbool.h>

enum { HABIT_UNSHIFTS, HABIT_STAYS, HABIT_RESTATES, HABIT_COUNT };

typedef struct {
    bool usos; /* as given */
    bool learn;
    double belief[HABIT_COUNT];

    bool figures;      /* the case to print in */
    bool figs_latched; /* the last shift code was FIGS */
    bool open;         /* and a space has followed it */
    bool unstated;     /* and then a character, with no shift code */
    bool line_ended;   /* since that FIGS */
    double confidence; /* the least of any code since that FIGS */
} shift_tracker;

void shift_init(shift_tracker *shift, bool usos, bool learn);
/* A new transmission starts: in letters, and perhaps from another sender. */
void shift_restart(shift_tracker *shift);
/* Takes the next code; true if it is to be read in figures. */
bool shift_follow(shift_tracker *shift, unsigned code, double confidence);

#endif
