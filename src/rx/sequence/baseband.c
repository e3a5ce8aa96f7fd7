#include "rx/sequence/baseband.h"

#include <string.h>

#include "base/limits.h"
#include "dsp/phasor.h"

bool baseband_init(baseband *self, double rate_hz, unsigned antennas)
{
    const double narrowest_hz = HALF_WIDTH_BAUDS * MIN_BAUD * (1 - 2 * SPEED_TOLERANCE);
    self->antennas = antennas;
    return tuner_init(&self->tuners[SPACE_TONE], rate_hz, narrowest_hz) &&
           tuner_init(&self->tuners[MARK_TONE], rate_hz, narrowest_hz);
}

static void note_step(baseband *self)
{
    self->positions[recent(self->steps)] = self->position;
    for (unsigned tone = 0; tone < TONES; tone++)
        self->cycles[tone][recent(self->steps)] = tuner_cycles(&self->tuners[tone], self->position);
}

void baseband_start(baseband *self, const model *belief, double start_s)
{
    self->steps = 0;
    self->position = start_s * self->tuners->rate_hz;
    memset(self->sums, 0, self->antennas * sizeof self->sums[0]);
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_start(&self->tuners[tone], belief->tone_hz[tone], HALF_WIDTH_BAUDS * belief->baud);
    baseband_follow(self, belief);
    note_step(self);
}

void baseband_follow(baseband *self, const model *belief)
{
    self->stride = belief->period_s * self->tuners->rate_hz / model_period_steps(belief);
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_retune(&self->tuners[tone], belief->tone_hz[tone], self->position);
}

static void accumulate(running_sum *sum, int64_t step, const float complex *values)
{
    double re = sum->re[recent(step)];
    double im = sum->im[recent(step)];
    for (int i = 0; i < UNIT_STEPS; i++) {
        const size_t at = recent(step + i + 1);
        sum->re[at] = re += crealf(values[i]);
        sum->im[at] = im += cimagf(values[i]);
        if (at < UNIT_STEPS) {
            sum->re[RECENT_STEPS + at] = re;
            sum->im[RECENT_STEPS + at] = im;
        }
    }
}

bool baseband_extend(baseband *self, const history *audio)
{
    const tuner *any = self->tuners;
    const double needed = UNIT_STEPS * self->stride + (double)(any->length - any->reach) + 1;
    if (self->position + needed > (double)audio->end)
        return false;
    for (unsigned antenna = 0; antenna < self->antennas; antenna++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            float complex values[UNIT_STEPS];
            tuner_read(&self->tuners[tone], &audio[antenna], self->position + self->stride / 2,
                       self->stride, UNIT_STEPS, values);
            accumulate(&self->sums[antenna][tone], self->steps, values);
        }
    }
    for (int i = 0; i < UNIT_STEPS; i++) {
        self->steps++;
        self->position += self->stride;
        note_step(self);
    }
    return true;
}

void baseband_free(baseband *self)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_free(&self->tuners[tone]);
}

double baseband_time_s(const baseband *self, int64_t step)
{
    return self->positions[recent(step)] / self->tuners->rate_hz;
}

float complex baseband_mean(const baseband *self, unsigned antenna, unsigned tone, int64_t from,
                            int64_t steps)
{
    const running_sum *sum = &self->sums[antenna][tone];
    const size_t first = recent(from);
    const size_t last = recent(from + steps);
    const float share = steps > 0 ? 1.0F / (float)steps : 0;
    return phasor((float)(sum->re[last] - sum->re[first]) * share,
                  (float)(sum->im[last] - sum->im[first]) * share);
}
