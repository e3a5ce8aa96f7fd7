#include "rx/detect/envelope/shape.h"

#include <float.h>

/* A search finds a start to within about a step. In units. */
#define MAX_TIMING_ERROR 0.1

typedef float shape_row[MAX_SHAPE_SAMPLES];

/* The ideal keying at a sample: 0 for space, 1 for mark, and a half across an edge. */
static float keying_at(const symbol_shape *self, unsigned sample)
{
    return (float)(self->keying >> sample / 2 & 1) + (float)shape_slope(self, sample) / 2;
}

/* The mean of one correlator's amplitude, over the whole units in which a tone was sent. */
static float level_during(const symbol_shape *self, const shape_row amplitude, unsigned tone)
{
    float sum = 0;
    float count = 0;
    for (size_t unit = 0; unit < self->units; unit++) {
        const bool sent = (self->keying >> unit & 1) == tone;
        sum += sent ? amplitude[2 * unit] : 0;
        count += (float)sent;
    }
    return sum / count;
}

/* The tones are combined by their swings, so one that has faded or is jammed counts for little. */
static void subtract_keying(symbol_shape *self, shape_row *amplitude)
{
    float weight = FLT_MIN;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const float at_space = level_during(self, amplitude[tone], SPACE_TONE);
        const float swing = level_during(self, amplitude[tone], MARK_TONE) - at_space;
        if ((swing > 0) != (tone == MARK_TONE))
            continue;
        for (unsigned n = 0; n < shape_samples(self); n++)
            self->residual[n] +=
                swing * (amplitude[tone][n] - at_space - swing * keying_at(self, n));
        weight += swing * swing;
    }
    for (unsigned n = 0; n < shape_samples(self); n++)
        self->residual[n] /= weight;
}

/* A start that was put a little late moves every edge alike, and is no fault of the signal. */
static void subtract_timing_error(symbol_shape *self)
{
    float sum = 0;
    float edges = 0;
    for (unsigned n = 0; n < shape_samples(self); n++) {
        sum += self->residual[n] * (float)shape_slope(self, n);
        edges += (float)(shape_slope(self, n) != 0);
    }
    const double error = clamp(sum / edges, -MAX_TIMING_ERROR, MAX_TIMING_ERROR);
    for (unsigned n = 0; n < shape_samples(self); n++)
        self->residual[n] = (float)clamp(self->residual[n] - error * shape_slope(self, n), -1, 1);
}

static held_tones measure_held(const symbol_shape *self, shape_row *amplitude)
{
    float power = FLT_MIN;
    for (unsigned tone = 0; tone < TONES; tone++)
        for (unsigned n = 0; n < shape_samples(self); n++)
            power += amplitude[tone][n] * amplitude[tone][n] / (float)shape_samples(self);
    held_tones held = {0};
    for (unsigned n = 1; n < shape_samples(self); n += 2) {
        if (shape_slope(self, n) != 0)
            continue;
        const unsigned tone = self->keying >> n / 2 & 1;
        const float *on = amplitude[tone] + n;
        const float *off = amplitude[!tone] + n;
        const float contrast = (on[-1] - off[-1] + on[1] - off[1]) / 2 / sqrtf(power);
        const float sag = contrast - (on[0] - off[0]) / sqrtf(power);
        held = held_sum(held, (held_tones){1, contrast, sag, sag * sag});
    }
    return held;
}

symbol_shape shape_measure(const envelopes *heard, keyed_symbol symbol)
{
    symbol_shape shape = {.keying = symbol.keying, .units = symbol.units};
    shape_row amplitude[TONES] = {0};
    const int64_t first = symbol.end - (int64_t)(symbol.units - 1) * GRID_STEPS;
    for (unsigned tone = 0; tone < TONES; tone++)
        for (unsigned n = 0; n < shape_samples(&shape); n++)
            amplitude[tone][n] =
                sqrtf(unit_power(&heard->metric.units, first + n * GRID_STEPS / 2,
                                 (tone == MARK_TONE) == symbol.mark, symbol.offsets[tone]));
    subtract_keying(&shape, amplitude);
    subtract_timing_error(&shape);
    shape.held = measure_held(&shape, amplitude);
    return shape;
}

symbol_shape shape_mean(symbol_shape first, const symbol_shape *second)
{
    for (unsigned n = 0; n < shape_samples(&first); n++)
        first.residual[n] = (first.residual[n] + second->residual[n]) / 2;
    first.held = held_sum(first.held, second->held);
    return first;
}

float shape_margin(const symbol_shape *self, unsigned unit)
{
    float variance = FLT_MIN;
    for (unsigned n = 0; n < shape_samples(self); n++)
        variance += self->residual[n] * self->residual[n] / (float)shape_samples(self);
    const float residual = self->residual[2 * (size_t)unit];
    const float towards_other = self->keying >> unit & 1 ? -residual : residual;
    return (0.5F - towards_other) / variance;
}
