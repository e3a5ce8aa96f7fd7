/*
 * A channel that was told its tones has had no trial. So when a signal comes after a long quiet,
 * its first characters wait until their copy has been scrutinised.
 */
#ifndef RX_FRAMING_START_STOP_STRANGER_H
#define RX_FRAMING_START_STOP_STRANGER_H

#include "rx/detect/envelope/squelch.h"
#include "rx/framing/pattern.h"

/* Makes `shapes` an empty run of start-stop characters. */
void shapes_start(shape_run *shapes, unsigned bits);
/*
 * Whether the pending characters stand up to scrutiny. It serves as an envelope_squelch's
 * `confirm`.
 */
bool stranger_is_believed(const envelope_squelch *squelch, const pending_characters *pending,
                          bool overdue);

#endif
