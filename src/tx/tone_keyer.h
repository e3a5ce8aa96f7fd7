/*
 * The tone keyer: states of the line in, audio out.
 *
 * One oscillator glides from each state's frequency and level to the next along a raised cosine,
 * which keeps the signal narrow. "Off" is only a level of zero, so the ends are ramped alike.
 * Make-and-break keying is a space that has the mark's frequency and no level.
 * Elements start between samples, exactly when they are due, so timing errors never add up.
 */
#ifndef TX_TONE_KEYER_H
#define TX_TONE_KEYER_H

#include "tx/framer.h"

typedef struct {
    double cycles_per_sample;
    double amplitude;
} keyed_tone;

typedef struct {
    double rate_hz;
    double glide_samples;
    keyed_tone mark, space;

    keyed_tone from, to;
    double phase_cycles;
    double elapsed_samples; /* from the element's start to the next sample */
    double length_samples;
} tone_keyer;

void tone_keyer_init(tone_keyer *self, const rtty_signal *signal,
                     const rtty_transmitter_config *config);
/* Starts the next element, once the last has been rendered to its end. */
void tone_keyer_key(tone_keyer *self, const line_element *element);
/* Returns how many samples it wrote: fewer than `count` if the element ended. */
size_t tone_keyer_render(tone_keyer *self, float *samples, size_t count);

#endif
