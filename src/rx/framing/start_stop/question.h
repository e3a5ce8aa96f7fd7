/* A character that the envelope detector has read, weighed against what a demodulator read. */
#ifndef RX_FRAMING_START_STOP_QUESTION_H
#define RX_FRAMING_START_STOP_QUESTION_H

#include "rx/common/demodulator.h"

typedef struct {
    frame reading;
    float margin;
    bool on_clock;
    bool after_idle; /* its sender rested on mark before it */

    bool sure;
    bool unanswered;         /* nothing has been printed for it, and nothing ruled out */
    double extra_confidence; /* needed to print an earlier frame that the envelopes missed */
} question;

/*
 * The surer of two readings of one character. That is usually the demodulator's `twin`, but the
 * demodulator is the first to fail when its model does: in static, or when the dial swings.
 */
frame question_surer_reading(const question *asked, const frame *twin);

#endif
