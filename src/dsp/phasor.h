/* Complex arithmetic without the library's care for infinities, which costs a call a product. */
#ifndef DSP_PHASOR_H
#define DSP_PHASOR_H

#include <complex.h>

#include "base/numbers.h"

static inline float complex phasor(float re, float im)
{
    const union {
        float parts[2];
        float complex whole;
    } number = {{re, im}};
    return number.whole;
}

/* A phasor of size 1. */
static inline float complex turned(double cycles)
{
    const float angle = (float)(TWO_PI * (cycles - floor(cycles + 0.5)));
    return phasor(cosf(angle), sinf(angle));
}

static inline double cycles_of(float complex z)
{
    return cargf(z) / TWO_PI;
}

static inline float complex times(float complex a, float complex b)
{
    return phasor(crealf(a) * crealf(b) - cimagf(a) * cimagf(b),
                  crealf(a) * cimagf(b) + cimagf(a) * crealf(b));
}

static inline float power_of(float complex z)
{
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

#endif
