/* Making and destroying FFTW's plans, which only one thread may do at a time. */
#ifndef DSP_PLANNER_H
#define DSP_PLANNER_H

#include <complex.h> /* first, so that FFTW's complex type is C's */
#include <fftw3.h>

/*
 * Plans are made with FFTW_ESTIMATE, since a measured plan would round differently from run to run.
 * NULL means no memory.
 */
fftwf_plan plan_from_real(size_t size, float *in, float complex *out);
fftwf_plan plan_to_real(size_t size, float complex *in, float *out);
fftwf_plan plan_forward(size_t size, float complex *in, float complex *out);
/* Takes NULL too. */
void plan_destroy(fftwf_plan plan);

#endif
