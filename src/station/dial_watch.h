/*
 * What the station knows of the radio's dial: from the radio itself, which is asked every so often
 * and never waited for, or else from what a logger has said.
 */
#ifndef STATION_DIAL_WATCH_H
#define STATION_DIAL_WATCH_H

#include "rig/tx_control.h"

typedef struct {
    tx_control *control; /* NULL if there is no radio to ask */
    bool follows; /* --follow-radio; without it, the dial serves only for a sideband warning */
    radio_dial read, told;
    bool awaits_answer;
    bool is_tuning;  /* the awaited answer is to a request to tune */
    bool is_failing; /* the last reading failed, so another failure is not reported */
    double ask_at_s;
} dial_watch;

/* Waits a moment for the first reading. `trouble` is as for dial_watch_run(). */
void dial_watch_start(dial_watch *self, tx_control *control, bool follows, rtty_error *trouble);
/* Call it many times a second. Fills in `trouble` only with a fault that is new. */
void dial_watch_run(dial_watch *self, rtty_error *trouble);
/* Whether the radio is both followed and within reach, so that a logger may tune it. */
bool dial_watch_tunes(const dial_watch *self);
/*
 * Sets the known fields of `wanted` on the radio, and takes them as read at once. Call it only if
 * dial_watch_tunes().
 */
void dial_watch_tune(dial_watch *self, const radio_dial *wanted);
/* What the radio has reported, with any unknown field taken from what the logger has said. */
radio_dial dial_watch_known(const dial_watch *self);

#endif
