/*
 * Where other signals lie among a bank's offsets.
 *
 * Senders take turns, so whatever sounds in the gaps of one's tones is not the next of them. Left
 * within reach, Morse or a carrier would score for the rivals of start-stop, and so close the
 * squelch on a sender that is perfectly clear at its own offset.
 */
#ifndef RX_DETECT_ENVELOPE_QRM_H
#define RX_DETECT_ENVELOPE_QRM_H

#include "rx/detect/envelope/sender.h"

/* Starts as all zeros, which is none. Frequencies are those of the middle between the tones. */
typedef struct {
    double centre_hz;        /* of its offsets, which follow the bank's */
    double until_s[OFFSETS]; /* another signal is taken to be there until then */
    double sender_hz;        /* of the latest sender */
} qrm_map;

/* Takes some characters of one sender, as `heard` gave them, and what they measure. */
void qrm_note(qrm_map *self, const envelopes *heard, character_run run,
              const sender_estimate *sender);
/*
 * How far from the bank's tones, towards LOW_END or HIGH_END, is free of other signals; perhaps
 * INFINITY. The bank's tones and the latest sender's always count as free, with an offset to spare.
 */
double qrm_free_hz(const qrm_map *self, const bank *aimed, int end, double now_s);

#endif
