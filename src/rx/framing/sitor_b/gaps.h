/*
 * Passes on the pairs that are text, and gives a lost character for each that is missing.
 *
 * A break is any place where the slots that follow are not known to carry on from those before: the
 * clock has jumped, or another sender has covered them. A break gives a lost character for each
 * pair that it lasted, and at least one. Phasing that lies between two breaks in a text was another
 * station's, and its pairs count as lost characters too.
 */
#ifndef RX_FRAMING_SITOR_B_GAPS_H
#define RX_FRAMING_SITOR_B_GAPS_H

#include "rx/framing/sitor_b/lookahead.h"

typedef struct {
    lookahead ahead;
    enum {
        TEXT_RESTS, /* the sender is phasing, or there is none */
        TEXT_RUNS,
        TEXT_BROKEN /* text ran up to a break, so any phasing may be another station's */
    } text;
    enum { NO_BREAK, SHORT_BREAK, LONG_BREAK } pending; /* a long break starts a new line */
    size_t unread_count; /* pairs that were lost since the text came to rest */
    double accounted_s;  /* the start of the last pair that went out, or was known to be idle */
} gaps;

/* Keeps the pointer. */
void gaps_init(gaps *self, copier *out);
/* The next pair, as the reader gives it. */
void gaps_take(gaps *self, const frame *pair);
/* There is a break before the next pair. */
void gaps_break(gaps *self);
/* The next pair starts a new line, because it is from a new sender or follows a long silence. */
void gaps_change_sender(gaps *self, const rtty_signal *signal, double start_s);
/* Gives out what is waiting. */
void gaps_flush(gaps *self);

#endif
