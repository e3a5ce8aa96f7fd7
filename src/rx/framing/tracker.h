/*
 * The envelope detector at work on one frequency, in one format. It keeps its bank on the senders
 * as they drift and take turns.
 */
#ifndef RX_FRAMING_TRACKER_H
#define RX_FRAMING_TRACKER_H

#include "rx/common/settings.h"
#include "rx/detect/envelope/squelch.h"
#include "rx/framing/sighting.h"
#include "rx/framing/sitor_b/pairing.h"

typedef struct {
    const settings *set;
    double narrowed_s;        /* until when it listens only close to its tones */
    double machine_s;         /* when a sender last kept a clock */
    bool synchronous;         /* it is on SITOR-B */
    envelope_squelch squelch; /* of `search` */
    qrm_map qrm;
    envelopes heard;
    union {
        pairing pairs; /* for SITOR-B */
        frame_search search;
    };
} tracker;

/* Keeps the pointer. False means no memory. */
bool tracker_init(tracker *self, const settings *set, double rate_hz);
void tracker_free(tracker *self);

/* The signal has its tones, speed and code. With `narrow`, something else lies near it for now. */
void tracker_start(tracker *self, const sighting *seen, double from_s, bool narrow);
/* Listens to the audio before sample `end`. */
void tracker_advance(tracker *self, const history *sides, int64_t end);
/* Learns from the latest few characters of a sender, and from what they measure. */
void tracker_follow(tracker *self, character_run latest, const sender_estimate *sender);
/* Moves a step towards the speed and the tones of a signal, of either polarity. */
void tracker_steer(tracker *self, const rtty_signal *signal);

/* How far from its tones it may hear a sender. */
double tracker_reach_hz(const tracker *self);
/* The frequency at which it hears idle mark best. */
double tracker_idle_hz(const tracker *self);
/* Whether it would hear a signal's speed and the tones that are `keyed`, just as it is. */
bool tracker_covers(const tracker *self, const rtty_signal *signal, rtty_tones keyed);

#endif
