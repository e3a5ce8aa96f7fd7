/*
 * The start-stop half of a channel. It takes each character that the squelch gives out, sees that
 * the demodulator is on that character's sender, and passes it to the arbiter.
 */
#ifndef RX_FRAMING_START_STOP_INTAKE_H
#define RX_FRAMING_START_STOP_INTAKE_H

#include "rx/channel.h"

/* What the right format gains over fast keying, in nats a character. A near miss loses. */
#define USUAL_GAIN 3.0

/* Takes all that are ready. With `final` the audio has ended, and none may wait. */
void intake_run(channel *self, bool final);
/* Whether the channel's format has explained the latest of them as well as it should. */
bool intake_format_fits(const channel *self);

#endif
