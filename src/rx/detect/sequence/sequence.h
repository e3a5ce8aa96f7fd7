/*
 * The sequence detector: docs/sequence-detector.md tells how it works.
 *
 *     audio -> baseband -> search -> lattice -> characters
 *                 ^          ^                      |
 *                 +------- model <---- learner <----+
 */
#ifndef RX_DETECT_SEQUENCE_SEQUENCE_H
#define RX_DETECT_SEQUENCE_SEQUENCE_H

#include "rx/common/demodulator.h"

extern const demodulator sequence_demodulator;

#endif
