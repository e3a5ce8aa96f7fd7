/* Decides whether the best reading of a start-stop trial has proved its signal and its format. */
#ifndef RX_FRAMING_START_STOP_VERDICT_H
#define RX_FRAMING_START_STOP_VERDICT_H

#include "rx/framing/start_stop/ranking.h"

/* A trial's audio, as read in one format. */
typedef struct {
    character_run run;
    bool passed; /* the squelch gave out the first of its characters */
} format_reading;

/* The geometric mean of a run's margins, which a few clear characters cannot lift. */
double usual_margin(character_run run);

/* Sets the outcome and the rule in `out`, whose signal and speed must describe the reading. */
void verdict_judge(const trial *self, ranking ranked, format_reading read, trial_result *out);

#endif
