/* Measures an averaged spectrum: its noise floor, a steady spectral line, and a signal's width. */
#ifndef MEASURE_LINES_H
#define MEASURE_LINES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    float *power; /* as dsp/spectrum.h gives it */
    size_t bins;
    double bin_hz;
    double first_hz; /* of bin 0: for I/Q, the lower edge of the band */
} power_spectrum;

typedef struct {
    double hz;
    double level_db; /* full scale is 0 */
} steady_tone;

typedef struct {
    double hz;
    double down_db; /* how far below the peak it was taken: 26, or less if noise is in the way */
} signal_width;

/* The greatest power in a band, or that of the nearest bin. */
double lines_peak(const power_spectrum *self, double low_hz, double high_hz);
/* The median power in a band. */
double lines_floor(const power_spectrum *self, double low_hz, double high_hz);
/* False unless the strongest line stands clear of the noise, and is not keyed or drifting. */
bool lines_steady_tone(const power_spectrum *self, steady_tone *tone);
signal_width lines_width(const power_spectrum *self, double mark_hz, double space_hz, double baud);

#endif
