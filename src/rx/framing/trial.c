#include "rx/framing/trial.h"

void trial_listen(envelopes *heard, const candidate *pair, const trial_terms *terms, double baud,
                  rtty_tones only)
{
    const double reach_hz = fmax(terms->narrow ? 0 : PEAK_ERROR_HZ, baud / OFFSETS_A_BAUD);
    envelopes_start(heard, pair->tone_hz, baud, only, terms->from_s);
    envelopes_limit(heard, -reach_hz, reach_hz);
}
