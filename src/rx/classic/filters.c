#include "rx/classic/filters.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

bool filters_create(filters *self, unsigned max_step_samples)
{
    self->window = calloc(2 * (size_t)max_step_samples, sizeof *self->window);
    self->samples = calloc(2 * (size_t)max_step_samples, sizeof *self->samples);
    return self->window && self->samples;
}

void filters_destroy(filters *self)
{
    free(self->window);
    free(self->samples);
}

static phasors multiply(phasors a, phasors b)
{
    phasors product;
    for (int tone = 0; tone < TONES; tone++) {
        product.re[tone] = a.re[tone] * b.re[tone] - a.im[tone] * b.im[tone];
        product.im[tone] = a.re[tone] * b.im[tone] + a.im[tone] * b.re[tone];
    }
    return product;
}

static void add_scaled(phasors *sum, const phasors *term, float scale)
{
    for (int tone = 0; tone < TONES; tone++) {
        sum->re[tone] += scale * term->re[tone];
        sum->im[tone] += scale * term->im[tone];
    }
}

/* Undoes the turning of each tone over this many samples. */
static phasors unwinding(const filters *self, double samples)
{
    phasors result;
    for (int tone = 0; tone < TONES; tone++) {
        const double angle = -TWO_PI * self->tone_hz[tone] * samples / self->timing.rate_hz;
        result.re[tone] = (float)cos(angle);
        result.im[tone] = (float)sin(angle);
    }
    return result;
}

/* A triangle has double nulls at the frequencies that stepping would fold onto the tone. */
void filters_retune(filters *self, const double tone_hz[TONES])
{
    memcpy(self->tone_hz, tone_hz, sizeof self->tone_hz);
    const double step = self->timing.step_samples;
    const phasors per_sample = unwinding(self, 1);
    phasors wave = {.re = {(float)self->gain[MARK], (float)self->gain[SPACE]}};
    for (unsigned i = 0; i < 2 * self->timing.step_samples; i++) {
        const double taper = 2 * (step - fabs(i - step)) / (step * step);
        self->window[i] = (phasors){0};
        add_scaled(&self->window[i], &wave, (float)taper);
        wave = multiply(wave, per_sample);
    }
    self->turn = unwinding(self, step);
}

void filters_start(filters *self, const pace *timing, const double tone_hz[TONES],
                   double balance_db)
{
    *self = (filters){.timing = *timing,
                      .gain = {db_to_amplitude(-balance_db / 2), db_to_amplitude(balance_db / 2)},
                      .length_steps = pace_steps(timing, 1),
                      .window = self->window,
                      .samples = self->samples,
                      .oscillator = {.re = {1, 1}}};
    memset(self->samples, 0, 2 * sizeof *self->samples * timing->step_samples);
    filters_retune(self, tone_hz);
}

float *filters_input(filters *self)
{
    return self->samples + self->timing.step_samples;
}

static void advance_oscillators(filters *self)
{
    phasors next = multiply(self->oscillator, self->turn);
    for (int tone = 0; tone < TONES; tone++) {
        /* One Newton step holds the amplitude at 1 against rounding. */
        const float trim = (3 - next.re[tone] * next.re[tone] - next.im[tone] * next.im[tone]) / 2;
        next.re[tone] *= trim;
        next.im[tone] *= trim;
    }
    self->oscillator = next;
}

phasors filters_step(filters *self)
{
    const unsigned step = self->timing.step_samples;
    phasors sum = {0};
    for (unsigned i = 0; i < 2 * step; i++)
        add_scaled(&sum, &self->window[i], self->samples[i]);
    memcpy(self->samples, self->samples + step, step * sizeof *self->samples);
    advance_oscillators(self);
    self->mixed[self->steps++ % FILTER_HISTORY] = multiply(sum, self->oscillator);
    return filters_mean(self, 0, self->length_steps);
}

phasors filters_mean(const filters *self, unsigned age, unsigned count)
{
    phasors mean = {0};
    for (unsigned i = 1; i <= count; i++)
        add_scaled(&mean, &self->mixed[(self->steps - age - i) % FILTER_HISTORY], 1 / (float)count);
    return mean;
}

float filters_waveform(const filters *self, const phasors *output, int tone, unsigned sample)
{
    const phasors now =
        multiply(self->oscillator, unwinding(self, self->timing.step_samples + sample));
    return output->re[tone] * now.re[tone] + output->im[tone] * now.im[tone];
}

double filters_delay_steps(const filters *self)
{
    return 1 + (self->length_steps - 1) / 2.0;
}
