#include "dsp/skew.h"

#include "dsp/phasor.h"

/* A group holds a signal if the squared coherence of its I and Q is above this... */
#define MIN_COHERENCE 0.25
/* ...and above this divided by the number of frames. Noise passes under once in a billion. */
#define CHANCE_COHERENCE_FRAMES 6.0
/* The squared sine of 30 degrees. No usable mixer is so far out of quadrature. */
#define MAX_PHASE_ERROR 0.25
/* A new lag must fit this much more of the evidence. A lone click fits a wrong one by 0.4. */
#define MIN_IMPROVEMENT 0.6

/* If two lags fit equally well, the one that is listed first is chosen. */
static const int lags[] = {0, 1, -1};

void skew_correct(skew_corrector *self, float complex *samples, size_t count)
{
    if (count == 0)
        return;
    float complex before = self->held;
    self->held = samples[count - 1];
    for (size_t n = 0; self->q_lag != 0 && n < count; n++) {
        const float complex now = samples[n];
        samples[n] = self->q_lag > 0 ? phasor(crealf(before), cimagf(now))
                                     : phasor(crealf(now), cimagf(before));
        before = now;
    }
}

/* The cross-spectrum of I and Q over their power. In quadrature it is imaginary. */
static float complex coherency_of(const mirror_moments *group)
{
    return phasor(2 * cimagf(group->product), group->above - group->below) *
           (1 / (group->above + group->below));
}

/*
 * Is 1 if I and Q are in quadrature, and falls to 0 as they leave it. A spur that is common to both
 * channels therefore favours no lag.
 */
static double quadrature_fit(float complex coherency)
{
    const double error = crealf(coherency) * crealf(coherency) / power_of(coherency);
    return fmax(0, 1 - error / MAX_PHASE_ERROR);
}

bool skew_review(skew_corrector *self, const mirror_spectrum *heard)
{
    const double least = fmax(MIN_COHERENCE, CHANCE_COHERENCE_FRAMES / heard->frames);
    double evidence = 0;
    double gains[COUNT_OF(lags)] = {0}; /* of fit, over the present lag */
    for (size_t i = 0; i < heard->count; i++) {
        const float complex coherency = coherency_of(&heard->groups[i]);
        if (power_of(coherency) <= least)
            continue;
        const double cycles_a_sample = ((double)i + 0.5) / (double)(2 * heard->count);
        /* At the centre and at the edges, every lag leaves I and Q in quadrature. */
        const double weight = pow(cimagf(turned(cycles_a_sample)), 2);
        evidence += weight;
        for (size_t each = 0; each < COUNT_OF(lags); each++) {
            const float complex turn = turned(cycles_a_sample * (self->q_lag - lags[each]));
            gains[each] +=
                weight * (quadrature_fit(times(coherency, turn)) - quadrature_fit(coherency));
        }
    }
    size_t best = 0;
    for (size_t each = 1; each < COUNT_OF(lags); each++)
        best = gains[each] > gains[best] ? each : best;
    if (gains[best] <= MIN_IMPROVEMENT * evidence)
        return false;
    self->q_lag = lags[best];
    return true;
}
