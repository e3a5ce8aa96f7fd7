#include "rx/framing/start_stop/question.h"

#include "rx/common/tones.h"

/* A character's few units can show this much margin by luck, where the signal is faint. */
#define MARGIN_BY_LUCK 3.0
/*
 * The demodulator's confidence allows only for other codes with the same start. Above this SNR the
 * envelope detector places starts truly, and the demodulator errs by its model and not by noise. So
 * if the two disagree on the start, the demodulator's margin is capped at OTHER_FRAMING_MARGIN.
 */
#define STRONG_UNIT_SNR 30.0
#define OTHER_FRAMING_MARGIN 0.5

/* The log odds for the envelope detector's reading, less those for the demodulator's. */
static double odds_over(const question *asked, const frame *rival)
{
    const double baud = rival->measured.baud;
    const bool misframed =
        fabs(rival->start_s - asked->reading.start_s) * baud > SAME_START_UNITS &&
        rival->measured.snr_db > unit_snr_to_db(STRONG_UNIT_SNR, baud);
    const double margin = 2 * atanh(rival->confidence);
    return fmax(0, asked->margin - MARGIN_BY_LUCK) -
           (misframed ? fmin(margin, OTHER_FRAMING_MARGIN) : margin);
}

frame question_surer_reading(const question *asked, const frame *twin)
{
    const double odds = odds_over(asked, twin);
    frame chosen = asked->sure || odds > 0 ? asked->reading : *twin;
    chosen.measured = twin->measured;
    if (!asked->sure && twin->code != asked->reading.code)
        chosen.confidence = tanh(fabs(odds) / 2);
    for (unsigned bit = 0; !asked->sure && bit < RTTY_MAX_BITS; bit++)
        if ((twin->code ^ asked->reading.code) >> bit & 1)
            chosen.bit_margins[bit] = fminf(chosen.bit_margins[bit], (float)fabs(odds));
    return chosen;
}
