/*
 * The shift tracker: which case a five-unit printer should be in.
 *
 * Shift codes alone do not settle the case, for two reasons. After a space in figures some senders
 * expect the printer to return to letters, some expect it to stay, and the careful ones restate the
 * shift either way. And a shift code may be garbled, or another code garbled into one, which spoils
 * all that follows it.
 *
 * So the sender's habit and case are the hidden state of a Markov model, and each code is weighed
 * by how surely it was received. A FIGS is wasted on a printer that is in figures already, and few
 * senders follow a figure with a run of punctuation. The model knows no words, and never overrules
 * a shift code in a signal that is clear.
 *
 * The model treats MTK-2's shift to Russian as another shift to letters. A separate number keeps
 * the chance that the last shift to letters was the Russian one.
 */
#ifndef CODE_SHIFT_H
#define CODE_SHIFT_H

#include <stddef.h>

#include "code/baudot.h"

/* What a sender expects of the printer after a space in figures. */
enum { HABIT_UNSHIFTS, HABIT_STAYS, HABIT_RESTATES, HABITS };
/* After a space in figures the case is open: it depends on the sender's habit. */
enum { IN_LETTERS, IN_FIGURES, CASE_OPEN, SENDER_CASES };

typedef enum { READ_AS_LETTER, READ_AS_FIGURE, READ_AS_SHIFT, READ_AS_RUSSIAN } shift_reading;

typedef struct {
    rtty_code table;
    bool usos;  /* unshift on space, as given to shift_init() */
    bool learn; /* the sender's habit may overrule `usos` */
    double belief[HABITS][SENDER_CASES];
    double usual_doubt; /* a running mean of the chance that a code is wrong */
    unsigned last_code;
    shift_reading reading; /* how the last code was read */
    bool line_ended;       /* the last code was CR or LF */
    int latched;           /* the case of a printer that obeys every shift code */
    double russian_chance;
    bool latched_russian;
} shift_tracker;

void shift_init(shift_tracker *self, rtty_code table, bool usos, bool learn);
/* Call when a new transmission starts. It starts in letters, and may be another sender's. */
void shift_restart(shift_tracker *self);
/* Takes the next code. `confidence` runs from 0, a guess, to 1. */
shift_reading shift_follow(shift_tracker *self, unsigned code, double confidence);
/* Like shift_follow(), but obeys every shift code, and infers only the sender's habit. */
shift_reading shift_obey(shift_tracker *self, unsigned code, double confidence);
/* Takes a character that was lost. The case stays as it is, unless `code` is a shift. */
void shift_lose(shift_tracker *self, unsigned code);

/* The chance that the sender is in figures. After a space in figures it counts as even. */
double shift_figures_chance(const shift_tracker *self);
/* The likelihood ratio of these codes in figures against letters. The tracker is not changed. */
double shift_odds_of_figures(const shift_tracker *self, const unsigned *codes, size_t count);

#endif
