/* A spotter that is fed events with no audio behind them, so that each fault is just as written. */
#ifndef TESTS_SUPPORT_MADE_BAND_H
#define TESTS_SUPPORT_MADE_BAND_H

#include "skim/spotter.h"
#include "support/typist.h"
#include "words/merger.h"

#define MADE_ZERO_HZ 14e6
#define CLEAR_LLR 20.0

enum { MAX_SPOTS = 64 };

typedef struct {
    spotter *spotter;
    call_list *known;
    merger *repeats; /* is fed too, unless NULL */
    dice rng;
    shift_habit habit;
    double llr;        /* each bit's mean LLR, in favour of what was sent */
    bool noisy;        /* the LLRs vary as they would in white noise */
    double pause_s;    /* the longest pause between two characters */
    double turnaround; /* from one sender to the next, in characters */
    double now_s, mark_hz, snr_db;
    unsigned station;
    bool stays_on; /* an over gets no END, as if its slice had yet to run */
    spot spots[MAX_SPOTS];
    size_t spot_count;
    char calls[MAX_SPOTS * CALL_SIZE]; /* the calls spotted, each with a space after it */
} made_band;

/* `list` is the text of a list of known calls, or NULL. */
made_band *made_band_open(const char *list);
/*
 * Sends one transmission. Three signs stand for faults: "(" is a character lost in a fade, ")" is a
 * pause in which the receiver missed a change of sender, and "!" spoils a bit of the next code.
 */
void made_band_send(made_band *air, const char *text);
void made_band_close(made_band *air);

#endif
