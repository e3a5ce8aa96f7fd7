/*
 * Keeps an envelope detector's bank on the senders of one frequency, as they drift and take turns.
 * Any framing can search what it hears.
 */
#ifndef RX_FRAMING_TRACKER_H
#define RX_FRAMING_TRACKER_H

#include "rx/framing/framing.h"

typedef struct {
    envelopes heard;
    const settings *set;
    const history *sides;
    double narrow_until_s; /* until then it listens only close to its tones */
    double machine_s;      /* when a sender last kept a clock */
    bool typists_idle;     /* a sender that keeps no clock may rest on mark for seconds */
    qrm_map qrm;
} tracker;

/* Keeps the pointer. False means no memory. */
bool tracker_init(tracker *self, const settings *set, double rate_hz);
void tracker_free(tracker *self);

void tracker_start(tracker *self, const framing_start *where, bool typists_idle);
/* Sets the offsets at which a sender may be. It is due after each block of audio. */
void tracker_limit_offsets(tracker *self);
/* Learns from the latest few characters of a sender, and from what they measure. */
void tracker_follow(tracker *self, character_run latest, const sender_estimate *sender);
/* Moves a step towards the speed and the tones of a signal. */
void tracker_steer(tracker *self, const rtty_signal *signal);

/* How far from its tones a tracker may hear a sender. */
double tracker_reach_hz(const settings *set);
/* Whether, without being moved, the tracker would hear a signal's speed and its `keyed` tones. */
bool tracker_covers(const tracker *self, const rtty_signal *signal, rtty_tones keyed);

#endif
