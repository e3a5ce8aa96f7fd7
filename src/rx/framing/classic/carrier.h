/*
 * The carrier detector.
 *
 * The squelch judges only characters, and the short gap between two overs spells too few of them
 * to close it. So the line itself is watched. The carrier has dropped when, for longer than a
 * character, both tones are far below the last signal and neither stands out from the other. A
 * fade leaves one tone or is gradual, and a radio's AGC turns a signal down but keeps its contrast.
 */
#ifndef RX_FRAMING_CLASSIC_CARRIER_H
#define RX_FRAMING_CLASSIC_CARRIER_H

#include <stdbool.h>

#include "rx/framing/classic/rectifier.h"

typedef struct {
    float lag;
    unsigned wait_steps;

    float power;                          /* of the stronger tone, smoothed */
    unsigned quiet_steps;                 /* for which `power` has been low */
    float stronger_energy, weaker_energy; /* over those steps */
} carrier;

/* `character_units` is the longest space in a character, which make-and-break keys as silence. */
void carrier_init(carrier *self, const pace *timing, unsigned character_units);
/* True while the carrier of a signal that had this power is gone. */
bool carrier_is_gone(carrier *self, tone_levels level, double signal_power);

#endif
