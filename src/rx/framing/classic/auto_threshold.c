#include "rx/framing/classic/auto_threshold.h"

#include <stdbool.h>

#define HALF_PEAK_DUTY (1.0F / 3)
/*
 * How fast a sine's duty cycle falls at half of its peak, for each neper that the threshold rises.
 */
#define DUTY_PER_NEPER (1 / (M_PI * sqrt(3)))
/* Longer than a cycle of any usual tone, as the article asks, but shorter than a unit. */
#define COUPLING_S 0.004
/* The loop settles within a lead tone, and is slow enough to average the noise. */
#define SETTLING_UNITS 2.0
/*
 * Without pulses the pick-off diodes have nothing to measure, and their charge only leaks away. So
 * the loop keeps this share of its speed, and holds through the gaps of make-and-break keying.
 */
#define LEAK_SHARE 0.03F
/* The threshold falls no further than this, which is below any audio that has a signal in it. */
#define MIN_THRESHOLD 1e-7F
/* Keeps the charge out of the denormal numbers, which are slow, while there are no pulses. */
#define MIN_DUTY 1e-15F

void auto_threshold_init(auto_threshold *self, const pace *timing)
{
    *self = (auto_threshold){
        .coupling_lag = (float)(1 - exp(-timing->step_s / COUPLING_S)),
        .loop_gain = (float)(pace_lag(timing, SETTLING_UNITS) / DUTY_PER_NEPER),
        .threshold = MIN_THRESHOLD,
    };
}

void auto_threshold_step(auto_threshold *self, const float *restrict in, float *restrict out,
                         unsigned count)
{
    unsigned above = 0;
    for (unsigned i = 0; i < count; i++) {
        const bool pulse = in[i] > self->threshold;
        above += pulse;
        out[i] = (float)pulse - self->duty;
    }
    self->duty += self->coupling_lag * ((float)above / (float)count + MIN_DUTY - self->duty);

    const float activity = fmaxf(fminf(self->duty / HALF_PEAK_DUTY, 1), LEAK_SHARE);
    const float correction = activity * self->loop_gain * (self->duty - HALF_PEAK_DUTY);
    self->threshold = fmaxf(self->threshold * expf(correction), MIN_THRESHOLD);
}
