#include "cw/fist/glitches.h"

#include "base/numbers.h"
#include "dsp/vector.h"

/* The lengths of glitches are log-normal, about the response time of a receiver's filter. */
#define USUAL_LENGTH_S 0.02F
#define LENGTH_SPREAD 0.6F

#define QUIET_PER_S 0.007F    /* the rate when there has been none */
#define MEMORY_ELEMENTS 60.0F /* over which glitches are counted */
#define ELEMENT_S 0.25F       /* a typical element and its space, to turn the count into a rate */

float glitches_length_cost(double length_s)
{
    const float deviations = quick_log((float)length_s / USUAL_LENGTH_S) / LENGTH_SPREAD;
    return deviations * deviations / 2 +
           quick_log((float)(sqrt(TWO_PI) * LENGTH_SPREAD * length_s));
}

/* Glitches are a Poisson process. */
glitch_rate glitches_learn(float recent, unsigned glitches)
{
    recent = recent * (1 - 1 / MEMORY_ELEMENTS) + (float)glitches;
    const float per_s = QUIET_PER_S + recent / (MEMORY_ELEMENTS * ELEMENT_S);
    return (glitch_rate){recent, -quick_log(per_s), per_s * ELEMENT_S};
}
