#include "rx/detect/sequence/baseband.h"

#include <string.h>

#include "dsp/vector.h"
#include "rx/detect/tone_filter.h"

/* Eight readings a unit hold all that a tuner passes; the steps between only place the edges. */
enum { STEPS_A_READING = 2, UNIT_READINGS = UNIT_STEPS / STEPS_A_READING };

bool baseband_init(baseband *self, double rate_hz, unsigned antennas)
{
    self->antennas = antennas;
    return tone_filters_init(self->tuners, rate_hz);
}

/* Notes where the newest step begins, and a unit's worth after it. */
static void note_steps(baseband *self)
{
    for (int i = 0; i <= UNIT_STEPS; i++)
        self->positions[recent(self->steps + i)] = self->position + i * self->stride;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const tuner *own = &self->tuners[tone];
        const double cycles = tuner_cycles(own, self->position);
        const double a_step = own->tone_hz * self->stride / own->rate_hz;
        for (int i = 0; i < UNIT_STEPS; i++)
            self->cycles[tone][recent(self->steps + i)] = cycles + i * a_step;
    }
}

/* Takes up the model's tones and clock from the next step on. */
static void follow_model(baseband *self)
{
    const model *params = self->params;
    const double rate_hz = self->tuners->rate_hz;
    self->stride = params->period_s * rate_hz / model_period_steps(params);
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_retune(&self->tuners[tone], model_tone_hz(params, tone, self->position / rate_hz),
                     self->position);
}

void baseband_start(baseband *self, const model *params, double start_s)
{
    self->params = params;
    self->steps = 0;
    self->position = start_s * self->tuners->rate_hz;
    memset(self->sums, 0, self->antennas * sizeof self->sums[0]);
    tone_filters_start(self->tuners, params->tone_hz, params->baud,
                       listening_width_hz(params->tone_hz, params->baud));
    follow_model(self);
}

static void accumulate(running_sum *sum, int64_t step, const float complex *values)
{
    double re = sum->re[recent(step)];
    double im = sum->im[recent(step)];
    for (int i = 0; i < UNIT_STEPS; i++) {
        const size_t at = recent(step + i + 1);
        sum->re[at] = re += crealf(values[i / STEPS_A_READING]);
        sum->im[at] = im += cimagf(values[i / STEPS_A_READING]);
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
    const double stride = STEPS_A_READING * self->stride;
    for (unsigned antenna = 0; antenna < self->antennas; antenna++) {
        float complex values[TONES * UNIT_READINGS];
        tuner_read_pair(self->tuners, &audio[antenna], self->position + stride / 2, stride,
                        UNIT_READINGS, values);
        for (size_t tone = 0; tone < TONES; tone++)
            accumulate(&self->sums[antenna][tone], self->steps, values + tone * UNIT_READINGS);
    }
    note_steps(self);
    self->steps += UNIT_STEPS;
    self->position += UNIT_STEPS * self->stride;
    follow_model(self);
    return true;
}

void baseband_free(baseband *self)
{
    tone_filters_free(self->tuners);
}

double baseband_time_s(const baseband *self, int64_t step)
{
    return self->positions[recent(step)] / self->tuners->rate_hz;
}

VECTORISED static void subtract(const double *restrict early, const double *restrict late,
                                float share, float *restrict out)
{
    for (int i = 0; i < UNIT_STEPS; i++)
        out[i] = (float)(late[i] - early[i]) * share;
}

void baseband_means(const baseband *self, unsigned antenna, unsigned tone, int64_t from, int steps,
                    float *re, float *im)
{
    const running_sum *sum = &self->sums[antenna][tone];
    subtract(sum->re + recent(from), sum->re + recent(from + steps), 1 / (float)steps, re);
    subtract(sum->im + recent(from), sum->im + recent(from + steps), 1 / (float)steps, im);
}
