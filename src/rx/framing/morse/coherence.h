/*
 * Turns a keyed tone's baseband into a real amplitude, by coherent detection as far as the tone
 * allows it.
 *
 * Each step is projected on the phase of its neighbours, so the noise in a space averages zero.
 * How far those may reach depends on the transmitter and the path, and is found by
 * cross-validation: a step is left out of its own reference, and the reach that foretells the steps
 * best is used. A tone that stands well clear of the noise needs no phase, and may chirp.
 */
#ifndef RX_FRAMING_MORSE_COHERENCE_H
#define RX_FRAMING_MORSE_COHERENCE_H

#include "dsp/planner.h"
#include "rx/framing/morse/key_noise.h"

/* The periodogram that measures the pitch has bins of a quarter of a hertz. */
enum { PITCH_BINS = 512 };

typedef struct {
    float complex in[PITCH_BINS], out[PITCH_BINS];
    fftwf_plan plan;
} pitch_meter;

/* The meter must not move, and is aligned as allocate_aligned() does. False means no memory. */
bool pitch_meter_init(pitch_meter *self);
void pitch_meter_free(pitch_meter *self);
/* How far the tone lies from 0 Hz; 0 if there is no tone. `noise` is the noise power in a step. */
double pitch_meter_offset_hz(pitch_meter *self, const key_window *heard, float noise);

/* Moves the baseband down in frequency, and keeps the phase of step `anchor`. */
void coherence_retune(key_window *heard, double offset_hz, int anchor);
/* Returns the power that is not in phase: all of the noise, and some of an unsteady tone. */
float coherence_detect(const key_window *heard, float amplitudes[KEY_WINDOW]);
/* Raises the amplitudes to the envelope, where that stands clear of the noise. */
void coherence_add_envelope(const key_window *heard, const key_noise *noise,
                            float amplitudes[KEY_WINDOW]);

#endif
