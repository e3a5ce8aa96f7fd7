#include "rx/framing/classic/filters.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

enum { ENDING, BEGINNING };

bool filters_create(filters *self, unsigned max_step_samples)
{
    self->window = aligned_alloc(sizeof *self->window, max_step_samples * sizeof *self->window);
    return self->window;
}

void filters_destroy(filters *self)
{
    free(self->window);
}

KERNEL phasors multiply(phasors a, phasors b)
{
    return a * (phasors){b[0], b[1], b[0], b[1]} +
           (phasors){a[2], a[3], a[0], a[1]} * (phasors){-b[2], -b[3], b[2], b[3]};
}

/* The phasors that undo each tone's rotation over this many samples. */
static phasors derotation(const filters *self, double samples)
{
    phasors result = {0};
    for (int tone = 0; tone < TONES; tone++) {
        const double angle = -TWO_PI * self->tone_hz[tone] * samples / self->timing.rate_hz;
        result[tone] = (float)cos(angle);
        result[TONES + tone] = (float)sin(angle);
    }
    return result;
}

/*
 * The window is a triangle, which has double nulls at the frequencies that decimation would alias
 * onto the tone.
 */
void filters_retune(filters *self, const double tone_hz[TONES])
{
    memcpy(self->tone_hz, tone_hz, sizeof self->tone_hz);
    const unsigned step = self->timing.step_samples;
    const phasors per_sample = derotation(self, 1);
    self->turn = derotation(self, step);
    phasors wave = (phasors){(float)self->gain[0], (float)self->gain[1]} * (2 / (float)step);
    for (unsigned i = 0; i < step; i++) {
        const float rise = (float)i / (float)step;
        self->window[i][ENDING] = multiply(wave, self->turn) * (1 - rise);
        self->window[i][BEGINNING] = wave * rise;
        wave = multiply(wave, per_sample);
    }
}

void filters_start(filters *self, const pace *timing, const double tone_hz[TONES],
                   double balance_db)
{
    *self = (filters){.timing = *timing,
                      .gain = {[MARK_TONE] = db_to_amplitude(-balance_db / 2),
                               [SPACE_TONE] = db_to_amplitude(balance_db / 2)},
                      .length_steps = pace_steps(timing, 1),
                      .window = self->window,
                      .oscillator = {1, 1}};
    filters_retune(self, tone_hz);
}

KERNEL void advance_oscillators(filters *self)
{
    const phasors next = multiply(self->oscillator, self->turn);
    const phasors squares = next * next;
    /* One Newton step holds the amplitudes at 1 against rounding. */
    self->oscillator =
        next * (3 - squares - (phasors){squares[2], squares[3], squares[0], squares[1]}) / 2;
}

VECTORISED static void mix_step(filters *self, const float *samples)
{
    const unsigned step = self->timing.step_samples;
    const loose_floats *window = (const loose_floats *)self->window;
    floats even = {0};
    floats odd = {0};
    for (size_t i = 0; i + 1 < step; i += 2) {
        even += window[i] * samples[i];
        odd += window[i + 1] * samples[i + 1];
    }
    if (step % 2)
        even += window[step - 1] * samples[step - 1];
    const floats sums = even + odd;
    const phasors whole = self->begun + (phasors){sums[0], sums[1], sums[2], sums[3]};
    self->begun = (phasors){sums[4], sums[5], sums[6], sums[7]};
    advance_oscillators(self);
    self->mixed[self->steps++ % FILTER_HISTORY] = multiply(whole, self->oscillator);
}

phasors filters_step(filters *self, const float *samples)
{
    mix_step(self, samples);
    return filters_mean(self, 0, self->length_steps);
}

phasors filters_mean(const filters *self, unsigned age, unsigned count)
{
    phasors sum = {0};
    for (unsigned i = count; i > 0; i--)
        sum += self->mixed[(self->steps - age - i) % FILTER_HISTORY];
    return sum * (1 / (float)count);
}

float filters_waveform(const filters *self, phasors output, int tone, unsigned sample)
{
    const phasors now =
        multiply(self->oscillator, derotation(self, self->timing.step_samples + sample));
    return crealf(phasor_of(output, tone) * conjf(phasor_of(now, tone)));
}

double filters_delay_steps(const filters *self)
{
    return 1 + (self->length_steps - 1) / 2.0;
}
