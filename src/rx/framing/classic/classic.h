/*
 * The classic terminal unit, wired together:
 *
 *                      +- mark filter --- rectifier -- low-pass -+
 *     audio - limiter -+                                         +- slicer - UART - squelch
 *                      +- space filter -- rectifier -- low-pass -+
 *
 * If the Type 20's discriminator is chosen, it decides between mark and space. Its output is the
 * same size for noise as for a signal, so the filters stay on for the squelch, the meters and the
 * AFC.
 *
 * A carrier detector beside the UART closes the squelch between one station and the next.
 * In diversity each antenna has its own stages up to the slicer, and the UART listens to
 * whichever is the stronger at each step.
 */
#ifndef RX_FRAMING_CLASSIC_CLASSIC_H
#define RX_FRAMING_CLASSIC_CLASSIC_H

#include "rx/common/demodulator.h"

extern const demodulator classic_demodulator;

#endif
