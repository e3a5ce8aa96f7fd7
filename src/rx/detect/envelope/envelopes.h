/*
 * The envelope detector hears who is sending, when, and at what offset, and is the receiver's one
 * squelch. It assumes nothing of a sender's phase or level, so no sender can surprise it.
 *
 *     audio -> bank -> metric -+-> rivals --+
 *                              |            v
 *                              +-------> framing -> squelch -> characters
 *
 * This is the part of it, up to the rivals, that is the same for every code and polarity.
 */
#ifndef RX_DETECT_ENVELOPE_ENVELOPES_H
#define RX_DETECT_ENVELOPE_ENVELOPES_H

#include "rx/detect/envelope/rivals.h"

typedef struct {
    bank bank;
    metric metric;
    rivals rivals;
    double tone_hz[KEPT_STEPS / GRID_STEPS][TONES]; /* where the bank was aimed, unit by unit */
} envelopes;

/* False means no memory. */
bool envelopes_init(envelopes *self, double rate_hz, unsigned antennas);
void envelopes_free(envelopes *self);

void envelopes_start(envelopes *self, const double *tone_hz, double baud, rtty_tones only,
                     double start_s);
/* Accepts only senders between these offsets from the bank's tones, within the bank's own range. */
void envelopes_limit(envelopes *self, double lowest_hz, double highest_hz);
/*
 * Scores one more unit, if the audio holds it before sample `end`. `audio` has a history for each
 * antenna.
 */
bool envelopes_advance(envelopes *self, const history *audio, int64_t end);

#endif
