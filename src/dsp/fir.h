/* Linear-phase low-pass filters, by Kaiser's window method, 60 dB down in the stop band. */
#ifndef DSP_FIR_H
#define DSP_FIR_H

#include <stddef.h>

/* The taps on each side of the centre that a transition this wide needs, in cycles a sample. */
size_t fir_reach(double transition);

/* Writes 2 * reach + 1 taps, with a gain of 1 at 0 Hz and a half at `cutoff` cycles a sample. */
void fir_low_pass(float *taps, size_t reach, double cutoff);

#endif
