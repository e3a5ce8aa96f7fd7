/*
 * The mark and space band-pass filters.
 *
 * Each shifts its tone to 0 Hz and averages it over one unit, which makes it the matched
 * filter for any tone, speed and sample rate. Its output is a phasor: the amplitude and phase of
 * the filtered tone, against the filter's own oscillator.
 */
#ifndef RX_FRAMING_CLASSIC_FILTERS_H
#define RX_FRAMING_CLASSIC_FILTERS_H

#include <complex.h>
#include <stdbool.h>
#include <stdint.h>

#include "dsp/vector.h"
#include "rx/framing/classic/pace.h"

/* Both tones' real parts and then their imaginary parts, so that one instruction serves all. */
typedef float phasors __attribute__((vector_size(2 * TONES * sizeof(float))));

static inline float complex phasor_of(phasors both, int tone)
{
    return both[tone] + both[TONES + tone] * I;
}

static inline float tone_power(phasors both, int tone)
{
    return both[tone] * both[tone] + both[TONES + tone] * both[TONES + tone];
}

enum { FILTER_HISTORY = 16 };

typedef struct {
    pace timing;
    double gain[TONES];
    unsigned length_steps;

    /*
     * The oscillators over two steps, multiplied by the window. Windows overlap, so each sample has
     * two entries: one for the window that it ends, and one for the window that it begins.
     */
    phasors (*window)[2];
    phasors begun;      /* the window that the last step began */
    phasors oscillator; /* at the start of the window that the last step ended */
    phasors turn;       /* of the oscillators, in one step */
    double tone_hz[TONES];

    phasors mixed[FILTER_HISTORY]; /* each step at 0 Hz, before it is averaged */
    uint64_t steps;
} filters;

/* Makes room for any pace whose step is no longer than this. False if there is no memory. */
bool filters_create(filters *self, unsigned max_step_samples);
void filters_destroy(filters *self);

void filters_start(filters *self, const pace *timing, const double tone_hz[TONES],
                   double balance_db);
/* Moves the filters without a break in their output. */
void filters_retune(filters *self, const double tone_hz[TONES]);

phasors filters_step(filters *self, const float *samples);

/* The mean of `count` steps that ended `age` steps ago: a wider filter on the same tones. */
phasors filters_mean(const filters *self, unsigned age, unsigned count);
/* One filter's output as audio, at a sample of the step just taken. */
float filters_waveform(const filters *self, phasors output, int tone, unsigned sample);
/* By how many steps the output lags the input. */
double filters_delay_steps(const filters *self);

#endif
