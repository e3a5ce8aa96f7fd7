/* Complex arithmetic without the library's care for infinities, which costs a call a product. */
#ifndef DSP_PHASOR_H
#define DSP_PHASOR_H

#include <complex.h>

#include "base/numbers.h"
#include "dsp/vector.h"

static inline float complex phasor(float re, float im)
{
    const union {
        float parts[2];
        float complex whole;
    } number = {{re, im}};
    return number.whole;
}

/* The sine of a phase from -0.5 to 0.5 cycles, by Taylor's series, to within a part in 10^7. */
KERNEL float sine_of(float turns)
{
    const float folded = copysignf(smaller(fabsf(turns), 0.5F - fabsf(turns)), turns);
    const float x = (float)TWO_PI * folded;
    float sum = 1;
    for (int power = 11; power > 1; power -= 2)
        sum = 1 - 1 / (float)(power * (power - 1)) * (x * x) * sum;
    return x * sum;
}

/* The phasor of magnitude 1 with this phase. */
static inline float complex turned(double cycles)
{
    const float turns = (float)(cycles - floor(cycles + 0.5));
    return phasor(sine_of(0.25F - fabsf(turns)), sine_of(turns));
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

/* Multiplies samples by a phasor that turns steadily from `first_cycles`. `out` may be `in`. */
void mix_with_phasor(const float complex *in, size_t count, double first_cycles,
                     double cycles_a_sample, float complex *out);

#endif
