#include "cw/tape/glitches.h"

#include "base/numbers.h"

/* Their lengths are log-normal, about that of the tape keyer's filter. */
#define USUAL_LENGTH_S 0.02
#define LENGTH_SPREAD 0.6

#define QUIET_PER_S 0.02F     /* the rate when there has been none */
#define MEMORY_ELEMENTS 60.0F /* over which they are counted */
#define ELEMENT_S 0.25F       /* with its space, near enough to make a rate of that count */

/* Any longer space is as long as this, and so the endless one before the first mark has a cost. */
#define LONGEST_SPACE_S 20.0

/* By the second, not by the logarithm. */
float glitches_length_cost(double length_s)
{
    const double deviations = log(length_s / USUAL_LENGTH_S) / LENGTH_SPREAD;
    return (float)(deviations * deviations / 2 + log(sqrt(TWO_PI) * LENGTH_SPREAD * length_s));
}

mending glitches_mend(const keyed_pair *pieces, unsigned count, unsigned blips)
{
    keyed_pair whole = pieces[blips];
    float cost = 0;
    for (unsigned i = 0; i < blips; i++) {
        whole.space_s += pieces[i].space_s + pieces[i].mark_s;
        cost += glitches_length_cost(pieces[i].mark_s);
    }
    for (unsigned i = blips + 1; i < count; i++) {
        whole.mark_s += pieces[i].space_s + pieces[i].mark_s;
        cost += glitches_length_cost(pieces[i].space_s);
    }
    const float log_space_s = (float)log(fmin(whole.space_s, LONGEST_SPACE_S));
    return (mending){log_space_s, (float)log(whole.mark_s), count - 1, cost};
}

/* Poisson's law. */
float glitches_count_cost(glitch_rate rate, unsigned glitches)
{
    const float per_s = QUIET_PER_S + rate.recent / (MEMORY_ELEMENTS * ELEMENT_S);
    return per_s * ELEMENT_S - (float)glitches * logf(per_s);
}

glitch_rate glitches_learn(glitch_rate rate, unsigned glitches)
{
    return (glitch_rate){rate.recent * (1 - 1 / MEMORY_ELEMENTS) + (float)glitches};
}
