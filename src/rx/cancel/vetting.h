/*
 * Enough sources can be fitted to anything: to noise, to the flaws of another source's model, to
 * one tone of a neighbour, or to the pieces of a single signal at another speed. These tests tell
 * real senders from such false fits.
 */
#ifndef RX_CANCEL_VETTING_H
#define RX_CANCEL_VETTING_H

#include "rx/cancel/mixture.h"

/* A real sender keys at least this many slots: the shortest call sign, with its case shifts. */
enum { MIN_KEYED_SLOTS = 35 };

bool source_is_real(const mixture *mix, const source *sender, const sender_prior *prior);
/* Whether the envelope beats as much as the sources would make it. One FSK signal's is constant. */
bool sources_beat(const mixture *mix);

#endif
