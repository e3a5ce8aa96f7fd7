#include "rx/cancel/burst.h"

#include "dsp/phasor.h"

/* A burst, as it is played out a sample at a time. */
typedef struct {
    size_t next, end;
    float complex wave, turn;
    float risen, fallen, slope; /* each ramp's progress; it is flat outside 0 to 1 */
} playing;

static playing play(const burst *self, const sampling *at)
{
    const size_t first = sampling_index(at, self->from_s - self->ramp_s / 2);
    const double first_s = at->from_s + (double)first / at->rate_hz;
    const double hz = self->hz - at->centre_hz;
    return (playing){.next = first,
                     .end = sampling_index(at, self->to_s + self->ramp_s / 2),
                     .wave = times(self->amplitude, turned(hz * first_s)),
                     .turn = turned(hz / at->rate_hz),
                     .risen = (float)((first_s - self->from_s) / self->ramp_s + 0.5),
                     .fallen = (float)((first_s - self->to_s) / self->ramp_s + 0.5),
                     .slope = (float)(1 / (self->ramp_s * at->rate_hz))};
}

KERNEL float complex next_sample(playing *self)
{
    const float complex sample = (smaller(self->risen, 1) - larger(self->fallen, 0)) * self->wave;
    self->wave = times(self->wave, self->turn);
    self->risen += self->slope;
    self->fallen += self->slope;
    return sample;
}

void burst_add(const burst *self, const sampling *at, float complex *samples)
{
    for (playing now = play(self, at); now.next < now.end; now.next++)
        samples[now.next] += next_sample(&now);
}

void burst_subtract(const burst *self, const sampling *at, float *audio)
{
    for (playing now = play(self, at); now.next < now.end; now.next++)
        audio[now.next] -= crealf(next_sample(&now));
}
