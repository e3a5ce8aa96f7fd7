/*
 * The sequence detector: docs/sequence-detector.md tells how it works.
 *
 *     audio -> baseband -> search -> lattice -> characters
 *                 ^          ^                      |
 *                 +------- model <---- learner <----+
 */
#ifndef RX_SEQUENCE_SEQUENCE_H
#define RX_SEQUENCE_SEQUENCE_H

#include "rx/demodulator.h"
#include "rx/sighting.h"

/*
 * Must follow each `tune` of a sequence_demodulator: it learns from what the finder read and from
 * the audio that is about to be pushed. It stays within AFC range of `told`, unless that is NULL.
 */
void sequence_study(void *demod, const sighting *found, const rtty_signal *told,
                    audio_block replay);

#endif
