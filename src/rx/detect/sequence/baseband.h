/*
 * Both tones of every antenna at 0 Hz, kept as running sums with one entry a step, so that the
 * mean over any recent span costs one subtraction.
 */
#ifndef RX_DETECT_SEQUENCE_BASEBAND_H
#define RX_DETECT_SEQUENCE_BASEBAND_H

#include "dsp/phasor.h"
#include "dsp/tuner.h"
#include "rx/detect/sequence/model.h"

/* Steps that are remembered: the longest wait for a decision, and a few characters more. */
enum { RECENT_STEPS = 1024 };

static inline size_t recent(int64_t step)
{
    return (size_t)step & (RECENT_STEPS - 1);
}

/* The first unit is repeated at the end, so that a unit's worth can be read from anywhere. */
typedef struct {
    double re[RECENT_STEPS + UNIT_STEPS];
    double im[RECENT_STEPS + UNIT_STEPS];
} running_sum;

typedef struct {
    const model *params;
    unsigned antennas;
    tuner tuners[TONES];
    double stride;   /* samples a step */
    double position; /* where the next step begins, in samples */
    int64_t steps;   /* how many have been read */
    running_sum sums[MAX_ANTENNAS][TONES];
    /* Where each step begins, and the mixers' phases there. */
    double positions[RECENT_STEPS];
    double cycles[TONES][RECENT_STEPS];
} baseband;

/* False means no memory. */
bool baseband_init(baseband *self, double rate_hz, unsigned antennas);
/* Keeps the pointer, and follows the model as it changes. */
void baseband_start(baseband *self, const model *params, double start_s);
/* Reads one more unit, if the audio holds it. */
bool baseband_extend(baseband *self, const history *audio);
void baseband_free(baseband *self);

double baseband_time_s(const baseband *self, int64_t step);

static inline float complex baseband_mean(const baseband *self, unsigned antenna, unsigned tone,
                                          int64_t from, int64_t steps)
{
    const running_sum *sum = &self->sums[antenna][tone];
    const size_t first = recent(from);
    const size_t last = recent(from + steps);
    const float share = steps > 0 ? 1.0F / (float)steps : 0;
    return phasor((float)(sum->re[last] - sum->re[first]) * share,
                  (float)(sum->im[last] - sum->im[first]) * share);
}

/* Like baseband_mean(), for each of the UNIT_STEPS starts from `from` on. */
void baseband_means(const baseband *self, unsigned antenna, unsigned tone, int64_t from, int steps,
                    float *re, float *im);

#endif
